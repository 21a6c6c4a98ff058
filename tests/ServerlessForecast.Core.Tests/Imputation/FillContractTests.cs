using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Imputation;

/// <summary>What every fill method must do.</summary>
public class FillContractTests
{
    private static readonly string[] Methods = ["seasonal", "interpolation", "acp-2-1"];

    public static MatrixTheoryData<string, string> AwkwardCases =>
        new(Methods, AwkwardSeries.All.Keys.Except(["nothing observed", "one value"]));

    public static TheoryData<string> Grids => ["PT15M", "PT6H", "P1D", "P7D", "P1M", "P3M"];

    [Theory]
    [MemberData(nameof(AwkwardCases))]
    public void AwkwardSeries_GetSoundFills(string method, string name) =>
        AssertSound(Simulated.Hourly(AwkwardSeries.All[name]).Without([new(0, 2), new(20, 25)]), method);

    /// <summary>Each case fits it several times over, so it gets the series that try it hardest.</summary>
    [Theory]
    [InlineData("three non-zero")]
    [InlineData("leading outage")]
    [InlineData("every other step")]
    [InlineData("short")]
    [InlineData("one freak")]
    [InlineData("decimals")]
    public void AwkwardSeries_GetSoundFillsBySsa(string name) => AwkwardSeries_GetSoundFills("ssa", name);

    [Theory]
    [MemberData(nameof(Grids))]
    public void EveryGrid_GetsSoundFills(string interval)
    {
        var grid = new TimeGrid(
            new LocalDateTime(2020, 3, 1, 0, 0),
            GridInterval.Parse(interval),
            DateTimeZoneProviders.Tzdb["Europe/London"]
        );

        AssertSound(
            new CountSeries(grid, Simulated.Ramp(1, 200).Select(count => (double?)count)).Without([new(50, 70)]),
            "seasonal"
        );
    }

    [Fact]
    public void RandomSeries_GetSoundFills() =>
        Assert.All(AwkwardSeries.Random(40).Where(series => series.Summary.Observed > 0), series =>
            AssertSound(series, "seasonal")
        );

    [Fact]
    public void Interpolation_IsAStraightLine() =>
        Assert.Equal(
            [2, 4, 6, 8],
            SimulatedYear
                .Fill(
                    Simulated.Hourly([double.NaN, 2, double.NaN, double.NaN, 8, double.NaN]),
                    FillMethod.Interpolation
                )
                .Outages()
                .Select(step => step.Mean)
        );

    [Fact]
    public void TheTrial_DoesNotShowAMethodWhatItHid()
    {
        // Independent counts cannot be filled better than their deviation of 10 allows.
        var series = Simulated.Hourly(Simulated.From(2, 6000, _ => 100));

        var scores = FillTrial.Run(series, [.. Methods.Select(Method)], "site");

        Assert.Equal([1, 6, 24, 168], scores.Select(score => score.Steps).Distinct());
        Assert.InRange(scores.Single(score => score is { Method: "seasonal", Steps: 24 }).Rmse, 9.5, 10.8);
        Assert.All(scores.Where(score => score.Steps > 1), score => Assert.InRange(score.Rmse, 9, 20));
    }

    [Fact]
    public void AYear_MayStartInAnyMonth()
    {
        var days = new CountSeries(
            new TimeGrid(new LocalDateTime(2023, 6, 1, 0, 0), GridInterval.Day),
            Enumerable.Repeat<double?>(1, 400)
        );

        var years = FilledSeries
            .Of(days, new FillOptions { YearStart = 7 })
            .Totals.Where(total => total.Period == PeriodKind.Year);

        Assert.Equal(
            [(2022, 30, false), (2023, 366, true), (2024, 4, false)],
            years.Select(year => (year.Start.Year, year.Steps, year.IsComplete))
        );
    }

    private static FillMethod Method(string name) =>
        name switch
        {
            "seasonal" => FillMethod.Seasonal(),
            "interpolation" => FillMethod.Interpolation,
            "ssa" => FillMethod.Reconstruction(),
            _ => FillMethod.Forecast(name, ModelCatalog.Create(name)),
        };

    private static void AssertSound(CountSeries series, string method)
    {
        var filled = SimulatedYear.Fill(series, Method(method));

        Assert.Equal(
            Enumerable.Range(0, series.Length).Select(step => series[step]),
            filled.Steps.Select(step => step.Observed)
        );
        Assert.All(
            filled
                .Outages()
                .Concat(filled.GapTotals())
                .Concat(filled.Totals.Select(period => period.Total).OfType<Estimate>()),
            each =>
            {
                Assert.InRange(each.Mean + each.StandardError, 0, 1e13);
                Assert.InRange(each.Q05, 0, each.Q95);
            }
        );
        Assert.All(filled.Totals.Where(year => year is { Period: PeriodKind.Year, Total: null }), year =>
            Assert.Equal(year.Steps, year.Missing)
        );
        Assert.Equal(filled.Outages(), SimulatedYear.Fill(series, Method(method)).Outages());
        Assert.All(FillTrial.Run(series, [Method(method)]), score => Assert.InRange(score.Rmse, 0, 1e13));
        Assert.All(Screening.Of(series), flag =>
            Assert.InRange(flag.Stretch.End, flag.Stretch.Start + 1, series.Length)
        );
    }
}
