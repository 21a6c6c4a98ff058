using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation;

/// <summary>What was counted on a site's latest days: the little that <see cref="SummedSeries"/> needs.</summary>
/// <param name="FirstDay">The <see cref="DateOnly.DayNumber"/> of the first.</param>
/// <param name="Counts">For each local date; negative if nothing that starts on it was counted.</param>
public sealed record DailyCounts(int FirstDay, ReadOnlyMemory<float> Counts)
{
    /// <summary>Two years, which bounds the memory of comparing many series.</summary>
    private const int MostDays = 730;

    /// <summary>The positions of the days that were counted only in part.</summary>
    public IReadOnlyList<int> PartDays { get; init; } = [];

    /// <summary>Those of a series, up to two years back from its last count.</summary>
    public static DailyCounts Of(CountSeries series)
    {
        int DayOf(int step) => series.Grid.LocalAt(step).Date.ToDateOnly().DayNumber;
        var (span, counts) = (series.Schedule.Span, series.Schedule.Counts);
        var last = DayOf(Math.Max(0, span.End - 1));
        var first = Math.Max(DayOf(span.Start), last + 1 - MostDays);
        var days = Enumerable.Repeat(-1f, last + 1 - first).ToArray();
        var partDays = new List<int>();
        foreach (var day in series.Days())
        {
            var counted = counts[day.Start..day.End].Where(count => !double.IsNaN(count)).ToList();
            if (counted.Count > 0 && DayOf(day.Start) - first is >= 0 and var d && d < days.Length)
            {
                days[d] = (float)counted.Sum();
                partDays.AddRange(day.Steps().Any(t => series.StateAt(t) == StepState.Outage) ? [d] : []);
            }
        }

        return new DailyCounts(first, days) { PartDays = partDays };
    }

    /// <summary>
    /// As a total to match. Its parts may have more of a day that it has in part, so such days are left out, unless
    /// they are most.
    /// </summary>
    internal DailyCounts WithoutPartDays()
    {
        var counts = Counts.ToArray();
        foreach (var day in 2 * PartDays.Count < counts.Count(count => count >= 0) ? PartDays : [])
        {
            counts[day] = -1;
        }

        return new DailyCounts(FirstDay, counts);
    }

    internal double On(int day) => day >= FirstDay && day - FirstDay < Counts.Length ? Counts.Span[day - FirstDay] : -1;
}
