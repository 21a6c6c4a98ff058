using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Tables;

/// <param name="End">The first moment after the stretch.</param>
internal sealed record TimeRange(DateTime Start, DateTime End, int Steps)
{
    public static TimeRange Of(TimeGrid grid, Stretch stretch) =>
        new(grid.InstantAt(stretch.Start).ToDateTimeUtc(), grid.InstantAt(stretch.End).ToDateTimeUtc(), stretch.Length);
}
