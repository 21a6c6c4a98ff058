using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>When a step starts, in UTC and on the site's clock.</summary>
public readonly record struct StepTime(DateTime Utc, DateOnly LocalDate, int LocalHour)
{
    public static StepTime Of(TimeGrid grid, int step)
    {
        var local = grid.LocalAt(step);
        return new StepTime(grid.InstantAt(step).ToDateTimeUtc(), local.Date.ToDateOnly(), local.Hour);
    }
}
