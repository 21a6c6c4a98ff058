using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Core.Tests.Models;

public class HolidayAndCovariateTests
{
    private const int Days = 280;

    public static TheoryData<string> Models => ["seasonal-nb", "glm-nb"];

    [Theory]
    [MemberData(nameof(Models))]
    public void HolidaysSeenOnceEach_ArePooledToForecastANewOne(string model)
    {
        int[] holidays = [25, 58, 91, 94, 130, 171, 203, 240, Days + 2];
        var counts = Simulated.From(1, 24 * Days, hour =>
            holidays.Contains(hour / 24) ? 4 * Simulated.RampMean(hour % 24) : Simulated.RampMean(hour)
        );
        var series = new CountSeries(
            Simulated.Hours,
            counts.Select(count => (double?)count),
            holidays.Select(day => Simulated.Hours.LocalAt(24 * day).Date)
        );

        double[] days = [.. series.Fit(model).Forecast(72).Chunk(24).Select(day => day.Sum(each => each.Mean))];

        Assert.InRange(days[2] / days[1], 3.2, 4.6);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void APlantedEffect_IsRecoveredThroughGaps_AndAnIrrelevantOneIsNot(string model)
    {
        var fit = Windy(knownDays: Days).Fit(model);

        Assert.Equal(-0.05, fit.Value("wind"), 0.008);
        Assert.Equal(0, fit.Value("noise"), 0.008);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void AnUnknownFuture_IsTakenAsUsual_AndAKnownOneIsUsed(string model)
    {
        double Tomorrow(int knownDays) => Windy(knownDays).Fit(model).Forecast(24).Average(each => each.Mean);

        Assert.Equal(10 * Math.Exp(-0.05 * 15), Tomorrow(Days), 0.8);
        Assert.Equal(10 * Math.Exp(-0.05 * 29), Tomorrow(Days + 1), 0.4);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void ScoresThatSawTheRealWeather_AreLabelled_AndHidingItLeavesNoTrace(string model)
    {
        var scheme = new Scheme([48], 1, 1);
        Assessment Assess(int knownDays, bool isHidden) =>
            new CrossValidation(
                TreeModels.Registry.Create(model),
                Windy(knownDays),
                scheme with
                {
                    HidesFutureCovariates = isHidden,
                }
            )
                .Run(48)
                .Assessments[0];

        var (seen, hidden) = (Assess(Days, false), Assess(Days, true));

        Assert.Equal((true, false), (seen.UsedActualCovariates, hidden.UsedActualCovariates));
        Assert.Equal(Assess(Days - 2, false).Score, hidden.Score);
        Assert.NotEqual(seen.Score, hidden.Score);
    }

    /// <summary>
    /// The wind is from 0 to 30 each day, unknown every twentieth day, and 29 on the day after the counts.
    /// </summary>
    private static CountSeries Windy(int knownDays)
    {
        var random = new Random(2);
        double[] Daily() => [.. Enumerable.Range(0, Days).Select(_ => 30 * random.NextDouble()), 29];
        var (wind, noise) = (Daily(), Daily());
        Covariate Hourly(string name, double[] days) =>
            new(
                name,
                Enumerable
                    .Range(0, 24 * knownDays)
                    .Select(hour => hour / 24 % 20 == 7 ? null : (double?)days[hour / 24])
            );
        var counts = Simulated.From(2, 24 * Days, hour => 10 * Math.Exp(-0.05 * wind[hour / 24]));
        return new CountSeries(
            Simulated.Hours,
            counts.Select(count => (double?)count),
            null,
            [Hourly("wind", wind), Hourly("noise", noise)]
        );
    }
}
