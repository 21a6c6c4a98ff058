using NodaTime;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Models;

/// <summary>Simulated sites that open, close, shift and hold festivals, against their planted means.</summary>
public class LevelChangeTests
{
    private static readonly LocalDate Today = new(2025, 10, 1);

    public static TheoryData<string> Models => ["seasonal-nb", "auto"];

    public static MatrixTheoryData<string, double> Shifts =>
        new(["seasonal-nb", "structural", "auto"], [0.05, 0.25, 4, 20, 5000]);

    [Theory]
    [MemberData(nameof(Shifts))]
    public void ThreeWeeksAfterAShift_TheLevelHasSettled(string model, double factor) =>
        Assert.InRange(Site(ago => ago <= 21 ? factor : 1).Ratio(model), 0.85, 1.15);

    [Theory]
    [MemberData(nameof(Models))]
    public void AWeekAfterAJump_TheIntervalSpansBothLevels(string model)
    {
        // A Wednesday, whose mean was 90 and is now 1,800.
        var forecast = Site(ago => ago <= 7 ? 20 : 1).Forecast(model, 1)[14];

        Assert.InRange(forecast.Quantile(0.05), 40, 100);
        Assert.InRange(forecast.Quantile(0.95), 1700, 3000);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.002)]
    public void ASiteThatOpenedAfterAYearOfNextToNothing_IsForecastAtItsOwnLevel(double before) =>
        Assert.InRange(Site(ago => ago <= 24 ? 30 : before).Ratio("auto"), 0.85, 1.15);

    [Theory]
    [InlineData(1, 1, "PT1H")]
    [InlineData(2, 2, "PT1H")]
    [InlineData(2, 2, "P1D")]
    [InlineData(1, 3, "P1D")]
    public void AFestival_DoesNotLiftTheDaysAfterIt(int lastAgo, int firstAgo, string interval)
    {
        var site = Site(ago => ago >= lastAgo && ago <= firstAgo ? 20 : 1) with
        {
            Days = 120,
            Interval = GridInterval.Parse(interval),
        };

        Assert.InRange(site.Ratio("auto"), 0.9, 1.1);
    }

    [Fact]
    public void WhereFairsLastTenDays_OneThatHasJustBegunGoesOnAndEnds()
    {
        var site = Site(ago => (ago + 57) % 60 is >= 50 ? 8 : 1);

        Assert.InRange(site.Ratio("seasonal-nb", date => date < Today.PlusDays(7)), 0.75, 1.1);
        Assert.InRange(site.Ratio("seasonal-nb", date => date >= Today.PlusDays(9)), 0.9, 1.15);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(8)]
    public void TwoDaysAfterAReturnToTheOldLevel_ItIsForecast(double between) =>
        Assert.InRange(Site(ago => ago is > 2 and <= 45 ? between : 1).Ratio("auto"), 0.8, 1.2);

    [Fact]
    public void AClosureThatHasLasted_IsLikelierToGoOn()
    {
        double ChanceOfZero(int days) =>
            Site(ago => ago <= days ? 0 : 1).Forecast("seasonal-nb", 1)[20].ProbabilityOfZero;

        Assert.Equal(0, ChanceOfZero(2), 0.01);
        Assert.InRange(ChanceOfZero(7), 0.4, 0.6);
        Assert.InRange(ChanceOfZero(30), 0.98, 1);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 11)]
    [InlineData(0.08, 1)]
    [InlineData(0.08, 3)]
    [InlineData(0.08, 11)]
    public void ASeasonThatStartsEachApril_IsForecastAtItsSpringLevel(double winter, int day)
    {
        // It grows through the season, so last autumn's level is too high for spring.
        var site = new SimulatedSite(new(2025, 4, day), 1200, date =>
            date.Month is >= 4 and <= 10 ? 0.8 + (date.DayOfYear / 500.0) : winter
        );

        Assert.InRange(site.Ratio("auto"), 0.85, 1.15);
    }

    [Fact]
    public void AShiftThatCameOnce_IsNotExpectedAgainOnItsAnniversary() =>
        Assert.InRange((Site(ago => ago <= 355 ? 20 : 1) with { Days = 800 }).Ratio("auto"), 0.9, 1.1);

    [Fact]
    public void AMonthlySeriesThatJumped_SettlesToo()
    {
        var grid = new TimeGrid(new LocalDateTime(2020, 1, 1, 0, 0), GridInterval.Month);
        var counts = Simulated.From(1, 54, month => month < 48 ? 300 : 6000, 0.01);

        var forecasts = new CountSeries(grid, counts.Select(count => (double?)count)).Fit("structural").Forecast(12);

        Assert.All(forecasts, forecast => Assert.InRange(forecast.Mean, 5000, 7000));
    }

    [Fact]
    public void ArrivalsInLargeParties_AreForecastAsSingleOnesAre()
    {
        var single = Simulated.From(1, 60 * 24, Simulated.RampMean);
        var random = new Random(1);
        double[] parties = [.. single.Select(count => Simulated.Draw(random, (900 * count) + 5))];

        var forecasts = parties.Fit("seasonal-nb").Forecast(168);

        var truth = Enumerable.Range(single.Length, 168).Select(hour => (900 * Simulated.RampMean(hour)) + 5).ToList();
        Assert.InRange(forecasts.Sum(each => each.Mean) / truth.Sum(), 0.85, 1.15);
        Assert.InRange(forecasts.Max(each => each.Mean) / truth.Max(), 0.7, 1.3);
    }

    [Fact]
    public void ASpringOfFastGrowth_IsNotCompoundedBeyondTheRecord()
    {
        var site = Site(ago => Math.Exp(-Math.Max(0, ago - 10) / 30.0) * 30) with { Days = 150 };

        Assert.InRange(site.Ratio("seasonal-nb"), 0.7, 1.3);
    }

    [Fact]
    public void AfterMonthsOfOutage_TheIntervalIsWider()
    {
        static double Width(CountDistribution forecast) => forecast.Quantile(0.95) - forecast.Quantile(0.05);
        var history = (Site(_ => 10) with { Days = 140, Interval = GridInterval.Hour }).History(1);
        CountDistribution NextMorning(int weeksOut) =>
            GuardedFit.Of(ModelCatalog.Create("seasonal-nb"), history.Extend(168 * weeksOut)).Forecast(9).Forecasts[8];

        Assert.InRange(Width(NextMorning(20)) / Width(NextMorning(2)), 1.4, 2.2);
    }

    /// <param name="factor">By the days before the cutoff: 1 for the last that was counted.</param>
    private static SimulatedSite Site(Func<int, double> factor) =>
        new(Today, 400, date => factor(Period.DaysBetween(date, Today)));
}
