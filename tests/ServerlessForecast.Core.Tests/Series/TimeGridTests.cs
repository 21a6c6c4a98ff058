using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Series;

public class TimeGridTests
{
    private static readonly DateTimeZone London = DateTimeZoneProviders.Tzdb["Europe/London"];

    [Theory]
    [InlineData(3, 31, 23)]
    [InlineData(6, 2, 24)]
    [InlineData(10, 27, 25)]
    public void AnHourlySunday_HasAsManyStepsAsItsClock(int month, int day, int hours)
    {
        var grid = new TimeGrid(new LocalDateTime(2024, month, day, 0, 0), GridInterval.Hour, London);

        Assert.Equal(167, grid.SeasonPosition(hours - 1));
        Assert.Equal(0, grid.SeasonPosition(hours));
    }

    [Fact]
    public void DailySteps_StayAtLocalMidnight()
    {
        var grid = new TimeGrid(new LocalDateTime(2024, 3, 31, 0, 0), GridInterval.Day, London);

        Assert.Equal(Instant.FromUtc(2024, 3, 31, 23, 0), grid.InstantAt(1));
    }

    [Fact]
    public void StepAt_InvertsInstantAt_OnEveryInterval() => Assert.All(GridInterval.All, interval =>
        {
            var grid = new TimeGrid(new LocalDateTime(2024, 10, 1, 0, 0), interval, London);

            Assert.All([-3, 0, 1, 625, 626, 700], step => Assert.Equal(step, grid.StepAt(grid.InstantAt(step))));
            Assert.Null(grid.StepAt(grid.InstantAt(2) + Duration.FromSeconds(30)));
            Assert.Equal(interval, GridInterval.Parse(interval.ToString()));
        });
}
