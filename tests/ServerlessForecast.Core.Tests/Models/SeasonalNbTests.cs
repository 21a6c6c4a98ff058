using NodaTime;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Models;

/// <summary>
/// Each test plants one feature in simulated counts, and compares the forecast with the planted truth.
/// </summary>
public class SeasonalNbTests
{
    private const string Model = "seasonal-nb";
    private const int Week = 168;

    [Fact]
    public void AtASteadySite_ItScoresAlmostAsWellAsTheTrueDistribution()
    {
        var series = Simulated.Hourly(Simulated.WithOutages(Simulated.Ramp(1, 40 * Week)));

        var backtest = new CrossValidation(ModelCatalog.Create(Model), series, new Scheme([Week], 10, 175)).Run(Week);

        var oracle = backtest
            .Folds.SelectMany(fold => Enumerable.Range(fold.TrainingLength, Week))
            .Where(t => series[t] is not null)
            .Average(t =>
                CountDistribution
                    .FromMoments(Simulated.RampMean(t), Simulated.RampMean(t) * (1 + (0.3 * Simulated.RampMean(t))))
                    .RankedProbabilityScore(series[t]!.Value)
            );
        Assert.InRange(backtest.Assessments[0].Score!.Rps / oracle, 0.98, 1.03);
    }

    [Fact]
    public void Intervals_KeepTheirCoverage_WhenDaysDifferByWeather()
    {
        var weather = Simulated.From(2, 400, _ => 1000, 0.1);
        var series = Simulated.Hourly(
            Simulated.From(2, 45 * Week, hour => (1 + Simulated.RampMean(hour)) * weather[hour / 24] / 20)
        );

        var score = new CrossValidation(ModelCatalog.Create(Model), series, new Scheme([Week], 20, 175))
            .Run(Week)
            .Assessments[0]
            .Score!;

        Assert.InRange(score.Coverage90, 0.86, 0.95);
    }

    [Fact]
    public void ABusyMorning_LiftsTheAfternoonAndNotNextWeek()
    {
        const int Noon = (30 * Week) + 12;
        var weather = Simulated.From(3, 400, _ => 1000, 0.3);
        double[] Afterwards(double morning) =>
            [
                .. Simulated
                    .From(3, Noon, hour => 5 * (hour >= Noon - 12 ? morning : weather[hour / 24] / 1000))
                    .Fit(Model)
                    .Forecast(Week)
                    .Select(each => each.Mean),
            ];

        var (busy, usual) = (Afterwards(2), Afterwards(1));

        Assert.InRange(busy[2] / usual[2], 1.4, 2.2);
        Assert.InRange(busy[^1] / usual[^1], 0.9, 1.1);
    }

    [Fact]
    public void ASiteWhosePatternDrifts_GetsAShortMemory()
    {
        static double Drifting(int hour) =>
            0.3 + (20 * Math.Exp(-Math.Pow(((hour % 24) - 12 - (4 * Math.Sin(hour / 400.0))) / 2, 2)));
        var series = Simulated.Hourly(Simulated.From(4, 40 * Week, Drifting));
        double Rps(string model) =>
            new CrossValidation(ModelCatalog.Create(model), series, new Scheme([24], 12, 175))
                .Run(24)
                .Assessments[0]
                .Score!.Rps;

        Assert.True(Rps(Model) < 0.5 * Rps("seasonal-mean"));
        Assert.True(Rps(Model) < 0.8 * Rps("snaive"));
    }

    [Fact]
    public void ARegularSite_GetsLessThanPoissonSpread()
    {
        var random = new Random(5);
        double[] ferry =
        [
            .. Enumerable
                .Range(0, 20 * Week)
                .Select(hour => hour % 24 is 7 or 12 or 17 ? Simulated.Thin(random, 0.9, 12) : 0),
        ];

        var forecasts = ferry.Fit(Model).Forecast(24);

        Assert.Equal(10.8, forecasts[12].Mean, 0.4);
        Assert.InRange(forecasts[12].Variance, 0.7, 1.6);
        Assert.InRange(forecasts[11].ProbabilityOfZero, 0.99, 1);
    }

    [Fact]
    public void TheSpread_FollowsTheHour()
    {
        var random = new Random(6);
        double[] counts =
        [
            .. Enumerable
                .Range(0, 50 * Week)
                .Select(hour => Simulated.Draw(random, 10, hour % 24 is >= 12 and < 18 ? 0.4 : 0)),
        ];

        var forecasts = counts.Fit(Model).Forecast(48);

        Assert.InRange(forecasts[24 + 6].Variance, 8, 15);
        Assert.InRange(forecasts[24 + 14].Variance, 35, 60);
    }

    [Fact]
    public void OneFreakDay_BarelyChangesNextWeek()
    {
        var usual = Simulated.Ramp(7, 26 * Week);
        double[] freak = [.. usual.Select((count, hour) => hour / 24 == (26 * 7) - 5 ? 50 * count : count)];

        var (without, with) = (usual.Fit(Model).Forecast(Week), freak.Fit(Model).Forecast(Week));

        Assert.InRange(with.Sum(each => each.Mean) / without.Sum(each => each.Mean), 0.95, 1.25);
        Assert.InRange(with.Sum(each => each.Variance) / without.Sum(each => each.Variance), 0.9, 1.7);
    }

    [Fact]
    public void ALastingRise_IsNotTakenForAFreak()
    {
        var counts = Simulated.From(8, 30 * Week, hour => Simulated.RampMean(hour) * (hour < 26 * Week ? 1 : 10));

        var total = counts.Fit(Model).Forecast(Week).Sum(each => each.Mean);

        Assert.InRange(total / Enumerable.Range(0, Week).Sum(Simulated.RampMean), 8, 12);
    }

    [Theory]
    [InlineData("PT1H", 2.4)]
    [InlineData("P1D", 4.4)]
    [InlineData("P7D", 6.4)]
    [InlineData("P1M", 8.4)]
    public void AnAnnualCycle_IsForeseen(string name, double years)
    {
        // Five times as busy for three months of each year, starting just after the cutoff.
        var interval = GridInterval.Parse(name);
        var length = (int)(years * interval.StepsPerYear);
        double Mean(int step) => step / interval.StepsPerYear % 1 is > 0.41 and < 0.66 ? 50 : 10;
        var series = new CountSeries(
            new TimeGrid(new LocalDateTime(2015, 1, 1, 0, 0), interval),
            Simulated.From(9, length, Mean).Select(count => (double?)count)
        );

        var forecasts = series.Fit(Model).Forecast((int)Math.Ceiling(0.15 * interval.StepsPerYear));

        Assert.InRange(forecasts[^1].Mean, 35, 65);
    }

    [Fact]
    public void QuarterHours_FollowTheDay()
    {
        var grid = new TimeGrid(new LocalDateTime(2024, 1, 1, 0, 0), GridInterval.Parse("PT15M"));
        var series = new CountSeries(
            grid,
            Simulated.From(10, 4 * 20 * Week, step => Simulated.RampMean(step / 4) / 4).Select(count => (double?)count)
        );

        var hours = series.Fit(Model).Forecast(96).Chunk(4).Select(hour => hour.Sum(each => each.Mean));

        Fits.AssertClose(Enumerable.Range(0, 24).Select(Simulated.RampMean), hours, 0.6);
    }
}
