using NodaTime;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Evaluation;

public class ForecastCheckTests
{
    private static readonly LocalDate Today = new(2025, 10, 1);

    /// <summary>Ten weeks from a Monday, with 100 on each day but for 400 on Saturdays: 1,000 a week.</summary>
    private static readonly CountSeries Weeks = new(
        new TimeGrid(new LocalDateTime(2024, 1, 1, 0, 0), GridInterval.Day),
        Enumerable.Range(0, 70).Select(day => (double?)(day % 7 == 5 ? 400 : 100))
    );

    [Theory]
    [InlineData(280)]
    [InlineData(75)]
    public void AForecastWithinTwiceTheRecords_IsPlausible(double mean) =>
        Assert.Null(Implausibility.Of(Weeks, Of(_ => mean)));

    [Fact]
    public void OneStepFarAboveTheHighestCount_IsNot() =>
        Assert.Equal(new Implausibility(1, 801, 400), Implausibility.Of(Weeks, Of(day => day == 9 ? 801 : 100)));

    [Theory]
    [InlineData(300, true)]
    [InlineData(60, false)]
    public void NorIsAWeekFarFromEveryEarlierWeek(double mean, bool isTooHigh)
    {
        var found = Implausibility.Of(Weeks, Of(day => day < 7 ? 140 : mean))!;

        Assert.Equal((7, mean, 1000.0 / 7, isTooHigh), (found.Steps, found.Forecast, found.Record, found.IsTooHigh));
    }

    [Fact]
    public void AClosureToCome_ExplainsItsZeros()
    {
        var closure = new Closure
        {
            Days = [IsoDayOfWeek.Friday, IsoDayOfWeek.Saturday, IsoDayOfWeek.Sunday, IsoDayOfWeek.Monday],
        };
        var forecast = Of(day => day % 7 is >= 1 and <= 3 ? 100 : 0);

        Assert.NotNull(Implausibility.Of(Weeks, forecast));
        Assert.Null(Implausibility.Of(Weeks.WithClosures([closure]), forecast));
    }

    [Theory]
    [InlineData(1, 10)]
    [InlineData(7, 10)]
    [InlineData(7, 0)]
    public void ARecentChange_IsUnsettled(int days, double factor)
    {
        var found = UnsettledLevel.Of(Changed(days, factor))!;

        Assert.Equal(Today.PlusDays(-days), found.Since);
        Assert.Equal(factor, found.Factor, 0.35 * factor);
    }

    [Theory]
    [InlineData(7, 1)]
    [InlineData(30, 10)]
    [InlineData(30, 0)]
    public void NoChange_OrAnOldOne_IsSettled(int days, double factor) =>
        Assert.Null(UnsettledLevel.Of(Changed(days, factor)));

    private static CountSeries Changed(int days, double factor) =>
        new SimulatedSite(Today, 200, date => date >= Today.PlusDays(-days) ? factor : 1).History(1);

    private static Fold Of(Func<int, double> mean) =>
        new(
            Weeks.Length,
            [.. Enumerable.Range(0, 14).Select(day => CountDistribution.FromMoments(mean(day), mean(day)))]
        );
}
