using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Doubts;

internal static class Staleness
{
    /// <summary>Whether a grid's step 0 lies over two weeks and two steps before the newest count of all.</summary>
    public static bool IsBehind(TimeGrid grid, Instant newest) => newest > grid.InstantAt(2) + Duration.FromDays(14);
}
