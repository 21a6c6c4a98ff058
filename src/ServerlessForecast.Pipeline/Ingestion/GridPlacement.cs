using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Input;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>A count and the steps that it covers.</summary>
/// <param name="File">Its file's place among the site's, from the oldest.</param>
internal readonly record struct PlacedCount(Stretch Steps, double? Count, int File);

/// <summary>A site's readings as steps of one grid.</summary>
/// <param name="Counts">For each file, in order of time.</param>
/// <param name="Moved">How many readings were taken to the nearest step.</param>
internal sealed record GridPlacement(
    TimeGrid Grid,
    IReadOnlyList<SiteReadings> Files,
    PlacedCount[][] Counts,
    int Moved
)
{
    /// <summary>The most that a clock change moves a step.</summary>
    private static readonly Duration MostShift = Duration.FromHours(1);

    /// <param name="interval">Divides that of every file.</param>
    /// <returns>Null if a reading lies further off the grid than a clock change explains.</returns>
    public static GridPlacement? Of(IReadOnlyList<SiteReadings> files, GridInterval interval, DateTimeZone zone)
    {
        var fine = files.Where(file => file.Interval == interval).ToList();
        var grid = TimeGrid.From((fine.Count > 0 ? fine : files).Min(file => file.Readings[0].Time), interval, zone);
        grid = grid.StartingAt(Nearest(grid, files.Min(file => file.Readings[0].Time), false));
        Instant[] off =
        [
            .. fine.SelectMany(file => file.Readings)
                .Select(each => each.Time)
                .Where(time => grid.StepAt(time) is null),
        ];
        if (
            off.Any(time =>
                Duration.Max(
                    time - grid.InstantAt(Nearest(grid, time, false)),
                    grid.InstantAt(Nearest(grid, time, false)) - time
                ) > MostShift
            )
        )
        {
            return null;
        }

        var isLate = off.Length > 0 && Faults(grid, fine, true) < Faults(grid, fine, false);
        PlacedCount Place(SiteReadings file, int i, int rank)
        {
            var (time, count) = file.Readings[i];
            var start = Nearest(grid, time, isLate);
            var end =
                file.Interval == interval ? start + 1 : Math.Max(start + 1, Nearest(grid, End(file, i, zone), isLate));
            return new PlacedCount(new Stretch(start, end), count, rank);
        }

        return new GridPlacement(
            grid,
            files,
            [.. files.Select((file, rank) => file.Readings.Select((_, i) => Place(file, i, rank)).ToArray())],
            off.Length
        );
    }

    /// <param name="isLate">Whether a time halfway between two steps goes to the later.</param>
    private static int Nearest(TimeGrid grid, Instant time, bool isLate)
    {
        if (grid.StepAt(time) is { } exact)
        {
            return exact;
        }

        var next = grid.FirstStepFrom(time);
        var (before, after) = (time - grid.InstantAt(next - 1), grid.InstantAt(next) - time);
        return after < before || (after == before && isLate) ? next : next - 1;
    }

    /// <summary>
    /// How often successive readings would share a step or leave one empty. One way of breaking ties does neither.
    /// </summary>
    private static int Faults(TimeGrid grid, List<SiteReadings> files, bool isLate)
    {
        int[] steps =
        [
            .. files
                .SelectMany(file => file.Readings)
                .Select(each => each.Time)
                .Distinct()
                .Order()
                .Select(time => Nearest(grid, time, isLate)),
        ];
        return steps.Zip(steps.Skip(1)).Count(pair => pair.Second != pair.First + 1);
    }

    /// <summary>A step that a clock change made longer or shorter ends where the next reading starts.</summary>
    private static Instant End(SiteReadings file, int i, DateTimeZone zone)
    {
        var end = TimeGrid.From(file.Readings[i].Time, file.Interval, zone).InstantAt(1);
        var next = i + 1 < file.Readings.Count ? file.Readings[i + 1].Time : end;
        return next < end || (file.Interval.FollowsLocalClock && next <= end + MostShift) ? next : end;
    }
}
