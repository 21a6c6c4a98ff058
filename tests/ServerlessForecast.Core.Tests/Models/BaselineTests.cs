using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Models;

public class BaselineTests
{
    private static readonly CountSeries Days = new(
        new TimeGrid(new LocalDateTime(2024, 1, 1, 0, 0), GridInterval.Day),
        [0, 2, 3, 4, 5, 6, null, 4, null, 3, 4, 5, 8, null]
    );

    [Fact]
    public void Mean_IgnoresOutages() => Assert.Equal(4, Days.Fit("mean").Forecast(1)[0].Mean);

    [Fact]
    public void SeasonalNaive_ReachesBackPastOutages() =>
        Assert.Equal([4, 2, 3, 4, 5, 8, 4, 4], Days.Fit("snaive").Forecast(8).Select(each => each.Mean));

    [Fact]
    public void SeasonalMean_IsTheEmpiricalDistributionOfEachPlace()
    {
        var forecasts = Days.Fit("seasonal-mean").Forecast(7);

        Assert.Equal([2, 2, 3, 4, 5, 7, 4], forecasts.Select(each => each.Mean));
        Assert.Equal((0.5, 4), (forecasts[0].ProbabilityOfZero, forecasts[0].Quantile(0.75)));
    }

    [Theory]
    [InlineData("whole-weeks", 0)]
    [InlineData("all", 1)]
    public void SeasonalMean_UsesTheOldestPartWeekOnRequest(string history, double expected)
    {
        var days = new CountSeries(Days.Grid, [9, .. Enumerable.Repeat<double?>(0, 57)]);

        Assert.Equal(expected, days.Fit("seasonal-mean", ("history", history)).Forecast(7).Sum(each => each.Mean));
    }

    [Theory]
    [InlineData("snaive")]
    [InlineData("seasonal-mean")]
    public void WithLessThanAWeek_TheDailyPatternStandsIn(string model)
    {
        var forecasts = Enumerable.Range(0, 48).Select(hour => (double)(hour % 24)).ToArray().Fit(model).Forecast(24);

        Assert.Equal(Enumerable.Range(0, 24).Select(hour => (double)hour), forecasts.Select(each => each.Mean));
    }
}
