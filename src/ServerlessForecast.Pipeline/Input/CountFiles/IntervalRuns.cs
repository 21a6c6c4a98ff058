using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>
/// Finds the step of each row where a logger changed its interval, or where a clock change moved its steps by an hour.
/// One grid for all such rows would take most of its steps for outages.
/// </summary>
internal static class IntervalRuns
{
    /// <summary>
    /// The odds against rows of the shorter step falling on the longer one by chance, for that many in a row.
    /// </summary>
    private const double LeastOdds = 1e5;

    /// <summary>Rows in a row that establish the shortest step. One stray row makes only two short gaps.</summary>
    private const int LeastGaps = 3;

    /// <summary>
    /// From this ratio of the steps, the size of the counts tells a sum from a sample, whatever the weather.
    /// </summary>
    private const double TellingRatio = 6;

    /// <param name="times">Distinct and in order.</param>
    /// <param name="counts">One for each time.</param>
    /// <param name="areEnds">Whether a time is the end of its step.</param>
    /// <returns>The interval of each time, or null unless every one is accounted for.</returns>
    public static GridInterval[]? Of(LocalDateTime[] times, double?[] counts, bool areEnds)
    {
        var gaps = Gaps(times);
        var steady = Stretch
            .Split(gaps.Length, i => gaps[i])
            .Where(run => run.Length >= LeastGaps)
            .Select(run => gaps[run.Start])
            .ToHashSet();
        if (GridInterval.All.LastOrDefault(steady.Contains) is not { } shortest)
        {
            return null;
        }

        var intervals = new GridInterval?[times.Length];
        foreach (var interval in GridInterval.All.Where(each => each != shortest && steady.Contains(each)))
        {
            var ratio = Minutes(interval) / Minutes(shortest);
            foreach (
                var run in Stretch.Split(times.Length, i =>
                    intervals[i] is null ? GridInference.Phase(times[i], interval) : -1
                )
            )
            {
                var (rows, exact) = (
                    Trimmed(times, run, interval, areEnds),
                    gaps[run.Start..(run.End - 1)].Count(interval.Equals)
                );
                if (
                    intervals[run.Start] is null
                    && 2 * exact >= run.Length - 1
                    && exact >= Math.Max(LeastGaps, Math.Log(LeastOdds) / Math.Log(ratio))
                    && (ratio < TellingRatio || !AreSamples(counts, rows, ratio))
                )
                {
                    intervals.AsSpan(rows.Start, rows.Length).Fill(interval);
                }
            }
        }

        LocalDateTime[] rest = [.. times.Where((_, i) => intervals[i] is null)];
        return LieOn(rest, shortest) ? Array.ConvertAll(intervals, interval => interval ?? shortest) : null;
    }

    /// <summary>The interval from each time to the next, or null if that is none.</summary>
    private static GridInterval?[] Gaps(LocalDateTime[] times)
    {
        var gaps = new GridInterval?[times.Length - 1];
        for (var i = 0; i < gaps.Length; i++)
        {
            var (from, to) = (times[i], times[i + 1]);
            gaps[i] =
                i > 0 && gaps[i - 1] is { } last && last.Advance(from, 1) == to
                    ? last
                    : GridInterval.All.FirstOrDefault(interval => interval.Advance(from, 1) == to);
        }

        return gaps;
    }

    private static double Minutes(GridInterval interval) => interval.Minutes + (interval.Months * 30.4 * 1440);

    /// <summary>
    /// A run without the row at its edge whose step would hold the next row: that is the first short step.
    /// </summary>
    private static Stretch Trimmed(LocalDateTime[] times, Stretch run, GridInterval interval, bool areEnds)
    {
        // An hour short of the step is a clock change.
        bool IsShort(int from) =>
            from >= 0
            && from + 1 < times.Length
            && interval.Advance(times[from], 1) > times[from + 1].PlusHours(Minutes(interval) > 120 ? 1 : 0);
        return areEnds
            ? run with
            {
                Start = run.Start + (IsShort(run.Start - 1) ? 1 : 0),
            }
            : run with
            {
                End = run.End - (IsShort(run.End - 1) ? 1 : 0),
            };
    }

    /// <summary>
    /// Whether the counts are nearer in size to one short step than to a sum, as where only Sundays are read in winter.
    /// They are compared with the short steps within a few long ones on either side.
    /// </summary>
    private static bool AreSamples(double?[] counts, Stretch rows, double ratio)
    {
        const int Near = 7;
        var (before, after) = (counts[..rows.Start], counts[rows.End..]);
        var reach = (int)(Near * ratio);
        var shorter = before.TakeLast(reach).Concat(after.Take(reach)).Average();
        var own = counts[rows.Start..rows.End];
        return own.Take(before.Length > 0 ? Near : 0).Concat(own.TakeLast(after.Length > 0 ? Near : 0)).Average()
            < shorter * Math.Sqrt(ratio);
    }

    /// <summary>Whether times lie on one grid or, in runs, an hour off it where steps are longer than that.</summary>
    private static bool LieOn(LocalDateTime[] times, GridInterval interval)
    {
        long Phase(LocalDateTime time) => GridInference.Phase(time, interval);
        var runs = Stretch.Split(times.Length, i => Phase(times[i])).ToList();
        var usual = runs.Count == 0 ? 0 : Phase(times[runs.MaxBy(run => run.Length).Start]);
        return runs.TrueForAll(run =>
            Phase(times[run.Start]) == usual
            || (
                interval.FollowsLocalClock
                && run.Length > LeastGaps
                && (Phase(times[run.Start].PlusHours(1)) == usual || Phase(times[run.Start].PlusHours(-1)) == usual)
            )
        );
    }
}
