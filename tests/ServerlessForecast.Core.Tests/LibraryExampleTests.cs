using NodaTime;
using ServerlessForecast.Core.Aggregation.Forecasts;
using ServerlessForecast.Core.Aggregation.Totals;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests;

/// <summary>The examples of docs/library.md. Another test holds the page to this text.</summary>
public class LibraryExampleTests
{
    [Fact]
    public void TheExample_ForecastsItsPattern()
    {
        // Eight weeks of made-up hourly counts: 6 by day and 1 by night. Null is an outage.
        var grid = new TimeGrid(new LocalDateTime(2025, 1, 6, 0, 0), GridInterval.Hour);
        var counts = Enumerable.Range(0, 1344).Select(t => t is > 500 and < 600 ? null : (double?)(t % 24 > 7 ? 6 : 1));
        var series = new CountSeries(grid, counts);

        var model = ModelCatalog.Create("seasonal-nb");
        var noon = model.Fit(series).Forecast(24)[12];
        var (expected, low, high) = (noon.Mean, noon.Quantile(0.05), noon.Quantile(0.95));

        var backtest = new CrossValidation(model, series, Scheme.For(grid.Interval)).Run(horizon: 24);
        var error = backtest.Assessments[0].Score!.Mae;

        var auto = new ModelChoice().Forecast(series, Scheme.For(grid.Interval));
        var doubt = Implausibility.Of(series, auto.Fold);

        Assert.Equal(6, auto.Fold.Forecasts[12].Mean, 0.1);
        Assert.Null(doubt);
        Assert.Equal(6, expected, 0.1);
        Assert.InRange(6, low, high);
        Assert.InRange(error, 0, 0.1);
    }

    [Fact]
    public void TheSecondExample_FillsItsOutageAndNotItsSundays()
    {
        // A made-up year of days: 40 on each, no rows on Sundays, when the site is shut, and an outage in May.
        var grid = new TimeGrid(new LocalDateTime(2025, 1, 1, 0, 0), GridInterval.Day);
        double? Count(int day) => day % 7 == 4 || day is > 120 and < 135 ? null : 39 + (day % 3);
        var counts = Enumerable.Range(0, 365).Select(Count);
        var series = new CountSeries(grid, counts).WithClosures([new Closure { Days = [IsoDayOfWeek.Sunday] }]);

        var filled = FilledSeries.Of(series);
        var year = filled.Totals.Single(total => total.Period == PeriodKind.Year).Total!.Value;
        var (expected, low, high) = (year.Mean, year.Q05, year.Q95);
        var outage = filled.Gaps.Single();
        var flags = Screening.Of(series);

        Assert.Equal((365 - 52) * 40, expected, 10.0);
        Assert.InRange((365 - 52) * 40, low, high);
        Assert.Equal(new Stretch(121, 135), outage.Steps);
        Assert.Empty(flags);
    }

    [Fact]
    public void TheThirdExample_AddsUpItsRamps()
    {
        // Two made-up ramps with two years of days. Both are steady, and lack their second June.
        var grid = new TimeGrid(new LocalDateTime(2022, 1, 1, 0, 0), GridInterval.Day);
        double? Count(int day, int size) => day is >= 516 and < 546 ? null : size + (day % 3);
        var (model, scheme) = (ModelCatalog.Create("seasonal-nb"), new Scheme([7], Folds: 12, Step: 8));

        var totals = new GroupTotals();
        var forecast = new GroupForecast(new ForecastWindow(grid.StartingAt(730), 7));
        foreach (var (name, size) in new[] { ("north", 40), ("south", 60) })
        {
            var series = new CountSeries(grid, Enumerable.Range(0, 730).Select(day => Count(day, size)));
            totals.Add(SiteTotals.Of(FilledSeries.Of(series, new FillOptions { Seed = name })));

            var backtests = new CrossValidation(model, series, scheme).Run(horizon: 7).Folds;
            forecast.TryAdd(JointForecast.Of(series, GuardedFit.Of(model, series).Forecast(7), backtests, name));
        }

        var change = totals.Totals()[^1].Sum.Change!.Share;
        var week = forecast.Totals()[^1].Distribution;

        static double Truth(int first, int days) => Enumerable.Range(first, days).Sum(d => 100 + (2 * (d % 3)));
        Assert.Equal((Truth(365, 365) / Truth(0, 365)) - 1, change.Mean, 0.005);
        Assert.InRange((Truth(365, 365) / Truth(0, 365)) - 1, change.Q05, change.Q95);
        Assert.InRange(Truth(730, 7), week.Quantile(0.05), week.Quantile(0.95));
    }
}
