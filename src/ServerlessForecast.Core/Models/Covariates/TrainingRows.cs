using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>The counts that effects are learned from. Steps of less than an hour are summed to hours.</summary>
/// <param name="Steps">The step that stands for each row.</param>
/// <param name="Offsets">The site's average count at that time of day, on that kind of day.</param>
/// <param name="Days">The rows of each day.</param>
internal sealed record TrainingRows(int[] Steps, double[] Counts, double[] Offsets, Stretch[] Days)
{
    /// <summary>Three years, which bounds the cost and lets habits change.</summary>
    private const int MostDays = 1100;

    // So many empty days in a row, where so many counts are usual, are a closure or a dead counter and not weather.
    private const int ClosureDays = 7;
    private const int ClosureCounts = 30;

    public static TrainingRows Of(CountSeries history, CovariateValues values)
    {
        var (slots, interval) = (values.Slots, values.Interval);
        var (profile, perHour) = (Profile(history, slots), Math.Max(1, (int)(interval.StepsPerDay / 24)));
        var counted = history.Days().Select(day => day.Steps().Where(t => history[t] is not null).ToArray());
        var (steps, counts, offsets, days) = (
            new List<int>(),
            new List<double>(),
            new List<double>(),
            new List<Stretch>()
        );
        foreach (var day in WithoutClosures([.. counted.Where(day => day.Length > 0)], history))
        {
            var first = steps.Count;
            foreach (var (start, end) in Stretch.Split(day.Length, i => perHour > 1 ? slots[day[i]].Time / perHour : i))
            {
                var sum = default(Tally);
                foreach (var t in day.AsSpan(start..end))
                {
                    sum += new Tally(history.Values[t], profile(slots[t]));
                }

                steps.Add(day[(start + end) / 2]);
                counts.Add(sum.Counted);
                offsets.Add(sum.Expected);
            }

            days.Add(new Stretch(first, steps.Count));
        }

        return new TrainingRows([.. steps], [.. counts], [.. offsets], [.. days]);
    }

    /// <summary>The site's average count in a slot.</summary>
    public static Func<Slot, double> Profile(CountSeries history, Slot[] slots)
    {
        var (mean, cycle) = (
            history.Summary.Mean,
            history.Grid.Interval.IsSubDaily ? history.Grid.Interval.ShortSeason : 1
        );
        int Group(Slot slot) => (slot.Kind * cycle) + (slot.Time % cycle);
        var tallies = new Tally[2 * cycle];
        for (var t = 0; t < history.Length; t++)
        {
            tallies[Group(slots[t])] += history[t] is { } count ? new Tally(count, mean) : default;
        }

        var means = Array.ConvertAll(tallies, tally => mean * tally.Ratio(1, 1));
        return slot => means[Group(slot)];
    }

    /// <param name="days">The counted steps of each day that has any.</param>
    private static IEnumerable<int[]> WithoutClosures(int[][] days, CountSeries history)
    {
        var isEmpty = Array.ConvertAll(days, day => Array.TrueForAll(day, t => history[t] == 0));
        bool IsClosure(Stretch run) =>
            isEmpty[run.Start]
            && run.Length >= ClosureDays
            && run.Steps().Sum(d => days[d].Length) * history.Summary.Mean > ClosureCounts;
        int[][] open =
        [
            .. Stretch
                .Split(days.Length, d => isEmpty[d])
                .Where(run => !IsClosure(run))
                .SelectMany(run => days[run.Start..run.End]),
        ];
        return open.Where(day => open[^1][0] - day[0] < MostDays * Math.Max(1, history.Grid.Interval.StepsPerDay));
    }
}
