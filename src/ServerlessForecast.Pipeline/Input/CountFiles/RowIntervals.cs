using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>Settles how long the step of each of a site's rows is.</summary>
internal static class RowIntervals
{
    /// <exception cref="RefusedFileException">A row lies on no grid.</exception>
    public static GridInterval[] Of(WrittenSeries written, WrittenRow[] rows, DateTimeZone zone, ReadingNotes notes)
    {
        // A logger keeps its steps on one clock, which need not be the site's.
        var local = Array.ConvertAll(rows, row =>
            row.Offset is { } offset ? row.Time.WithOffset(offset).InZone(zone).LocalDateTime : row.Time
        );
        LocalDateTime[][] clocks = rows.Any(row => row.Offset is not null)
            ? [local, Array.ConvertAll(rows, row => row.Time)]
            : [local];
        var (times, interval) = clocks
            .Select(clock => (Times: clock, Interval: GridInference.Interval(clock)))
            .OrderBy(each => GridInference.FirstStray(each.Times, each.Interval) >= 0)
            .ThenBy(each => GridInterval.All.TakeWhile(longer => longer != each.Interval).Count())
            .First();

        var distinct = times.Zip(rows).DistinctBy(each => each.First).OrderBy(each => each.First).ToList();
        LocalDateTime[] ordered = [.. distinct.Select(each => each.First)];
        if (IntervalRuns.Of(ordered, [.. distinct.Select(each => each.Second.Count)], written.AreEnds) is { } runs)
        {
            WarnOfChanges(written.Site, [.. distinct.Select(each => each.Second)], runs, notes);
            return Array.ConvertAll(times, time => runs[Array.BinarySearch(ordered, time)]);
        }

        return GridInference.FirstStray(times, interval) is >= 0 and var stray
            ? throw new RefusedFileException(
                rows[stray].Line,
                $"{rows[stray].When} is off the {interval} grid of the other rows of {Quote(written.Site)}.",
                "Give the start of each step. If rows are spot counts, set "
                    + $"{OptionText.To("layout", Layout.Spots)}; if each is one event, set "
                    + $"{OptionText.To("layout", Layout.Events)}."
            )
            : Array.ConvertAll(rows, _ => interval);
    }

    private static void WarnOfChanges(string site, WrittenRow[] rows, GridInterval[] intervals, ReadingNotes notes)
    {
        if (Stretch.Split(rows.Length, i => intervals[i]).Skip(1).ToList() is [var first, .. var later])
        {
            notes.WarnAt(
                site,
                $"The step changes from {intervals[0]} to {intervals[first.Start]} at {rows[first.Start].When}"
                    + $"{(later.Count > 0 ? $", and {later.Count} more time(s)" : "")}. Each row is taken as the sum over its own step.",
                "If the longer steps are samples of the shorter, add empty rows for the steps between them.",
                DoubtKind.IntervalChange
            );
        }
    }
}
