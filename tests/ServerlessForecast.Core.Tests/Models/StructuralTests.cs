using NodaTime;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models.Structural;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Models;

public class StructuralTests
{
    private const string Model = "structural";

    [Theory]
    [InlineData("P1M", 18)]
    [InlineData("P3M", 12)]
    [InlineData("P7D", 78)]
    public void AShortHistoryWithAClearSeason_GivesAutoASeasonalForecast(string name, int length)
    {
        var interval = GridInterval.Parse(name);
        double Mean(int step) => 3000 * Math.Exp(0.6 * Math.Cos((Math.Tau * step / interval.StepsPerYear) - 1));
        var series = Series(interval, Simulated.From(1, length, Mean, 0.005));

        var forecasts = new ModelChoice().Forecast(series, Scheme.For(interval)).Fold.Forecasts;

        Assert.InRange(forecasts.Select((each, i) => Math.Abs((each.Mean / Mean(length + i)) - 1)).Average(), 0, 0.08);
    }

    [Fact]
    public void EighteenMonthsOfNoise_GiveNextToNoSeason()
    {
        var swings = Enumerable
            .Range(1, 20)
            .Select(seed =>
            {
                var means = Series(GridInterval.Month, Simulated.From(seed, 18, _ => 1000, 0.04))
                    .Fit(Model)
                    .Forecast(12)
                    .Select(each => each.Mean)
                    .ToList();
                return means.Average(mean => Math.Abs((mean / means.Average()) - 1));
            });

        // The counts themselves stray by 16% on average.
        Assert.InRange(swings.Average(), 0, 0.05);
    }

    [Fact]
    public void Growth_IsContinued_AndThePlantedNoiseIsRecovered()
    {
        static double Mean(int month) => 5000 * Math.Exp((0.01 * month) + (month % 12 == 11 ? 0.4 : 0));
        var forecasts = Enumerable
            .Range(1, 10)
            .Select(seed => Series(GridInterval.Month, Simulated.From(seed, 96, Mean, 0.0007)).Fit(Model).Forecast(12))
            .ToList();

        // The planted counts have a deviation of 2.8%.
        Assert.InRange(forecasts.Average(each => Math.Sqrt(each[0].Variance) / Mean(96)), 0.028, 0.04);
        Assert.All(Enumerable.Range(0, 12), lead =>
            Assert.InRange(forecasts.Average(each => each[lead].Mean) / Mean(96 + lead), 0.95, 1.03)
        );
    }

    [Fact]
    public void Intervals_KeepTheirCoverage_WhenTheLevelWanders()
    {
        var covered = Enumerable
            .Range(1, 60)
            .SelectMany(seed =>
            {
                var (random, level) = (new Random(seed), 0.0);
                double[] means =
                [
                    .. Enumerable
                        .Range(0, 48)
                        .Select(month =>
                            800
                            * Math.Exp(
                                (level += 0.1 * (random.NextDouble() - 0.5)) + (0.4 * Math.Sin(Math.Tau * month / 12))
                            )
                        ),
                ];
                var counts = Simulated.From(seed, 48, month => means[month], 0.005);
                return Series(GridInterval.Month, counts[..36])
                    .Fit(Model)
                    .Forecast(12)
                    .Zip(counts[36..], (forecast, count) =>
                        forecast.Quantile(0.05) <= count && count <= forecast.Quantile(0.95)
                    );
            });

        Assert.InRange(covered.Average(each => each ? 1 : 0), 0.85, 0.96);
    }

    [Fact]
    public void TwoCountsAfterAVeryLongOutage_AreNotAllThatItGoesBy()
    {
        double[] counts =
        [
            .. Simulated.From(1, 700, _ => 200).Select((count, t) => t is > 100 and < 698 ? double.NaN : count),
        ];

        Assert.InRange(counts.Fit(Model).Forecast(1)[0].Mean, 170, 230);
    }

    [Fact]
    public void WithALevelAlone_TheFilterSettlesOnItsSteadyState()
    {
        // For a signal-to-noise ratio q, the level's variance settles at p = (q + √(q² + 4q)) / 2 (Harvey 1989).
        const double Ratio = 0.4;
        var logs = new double[200];

        var filtered = new StructuralTerms(GridInterval.Day, 199)
            .Filter(new VarianceRatios(Ratio, 0, 0, 1, 1), logs)
            .Filtered(logs);

        Assert.Equal((Ratio + Math.Sqrt((Ratio * Ratio) + (4 * Ratio))) / 2, filtered[^1].Variance, 0.002);
    }

    private static CountSeries Series(GridInterval interval, double[] counts) =>
        new(new TimeGrid(new LocalDateTime(2018, 1, 1, 0, 0), interval), counts.Select(count => (double?)count));
}
