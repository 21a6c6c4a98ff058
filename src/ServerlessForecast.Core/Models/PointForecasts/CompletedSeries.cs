using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.PointForecasts;

/// <summary>
/// A history from its first count to its last, with the gaps between filled, for a method that needs every value.
/// It is indexed by <see cref="ClockSlots"/>. An outage at the end is not filled: it is the method's to forecast.
/// </summary>
internal sealed class CompletedSeries
{
    private CompletedSeries(CountSeries history, int start, double[] counts, double[] values) =>
        (History, Start, Counts, Values) = (history, start, counts, values);

    public CountSeries History { get; }

    /// <summary>The slot of the first value.</summary>
    public int Start { get; }

    /// <summary>The counts, with NaN in a gap. Not to be changed.</summary>
    public double[] Counts { get; }

    /// <summary>The counts, with the gaps filled. Not to be changed.</summary>
    public double[] Values { get; }

    /// <summary>
    /// Fills each gap with the seasonal profile times a level, which runs straight from that of one season of counts
    /// before the gap to that of one season after it.
    /// </summary>
    /// <exception cref="UnsuitableHistoryException">There is no count.</exception>
    public static CompletedSeries Of(CountSeries history)
    {
        var all = ClockSlots.Of(history).Counts;
        var start = Array.FindIndex(all, double.IsFinite);
        if (start < 0)
        {
            throw new UnsuitableHistoryException("nothing was observed");
        }

        var counts = all[start..(Array.FindLastIndex(all, double.IsFinite) + 1)];
        var values = Array.Exists(counts, double.IsNaN) ? Fill(counts, history.Grid.Interval) : counts;
        return new CompletedSeries(history, start, counts, values);
    }

    /// <summary>The same fill for any slots, which may start or end in a gap.</summary>
    public static double[] Fill(double[] counts, GridInterval interval)
    {
        var season = interval.Season;
        var profile = Profile(counts, interval);
        List<(double Counted, double Expected)> sums = new(counts.Length + 1) { (0, 0) };
        for (var t = 0; t < counts.Length; t++)
        {
            if (!double.IsNaN(counts[t]))
            {
                sums.Add((sums[^1].Counted + counts[t], sums[^1].Expected + profile[t % season]));
            }
        }

        // A prior of one event keeps the level of a quiet stretch near 1.
        double Level(int from, int to)
        {
            var (before, after) = (sums[Math.Max(0, from)], sums[Math.Min(sums.Count - 1, to)]);
            return (1 + after.Counted - before.Counted) / (1 + after.Expected - before.Expected);
        }

        var (values, missed) = ((double[])counts.Clone(), 0);
        foreach (var gap in Stretch.Where(counts.Length, t => double.IsNaN(counts[t])))
        {
            var seen = gap.Start - missed;
            var (left, right) = (Level(seen - season, seen), Level(seen, seen + season));
            for (var i = 0; i < gap.Length; i++)
            {
                var level = double.Lerp(left, right, (i + 1.0) / (gap.Length + 1));
                values[gap.Start + i] = level * profile[(gap.Start + i) % season];
            }

            missed += gap.Length;
        }

        return values;
    }

    /// <summary>The mean at each place in the season, or else at that time of day, or else overall.</summary>
    private static double[] Profile(double[] counts, GridInterval interval)
    {
        double[] Means(int period, double[] otherwise)
        {
            var (sums, seen) = (new double[period], new int[period]);
            for (var t = 0; t < counts.Length; t++)
            {
                if (!double.IsNaN(counts[t]))
                {
                    sums[t % period] += counts[t];
                    seen[t % period]++;
                }
            }

            return [.. sums.Select((sum, i) => seen[i] > 0 ? sum / seen[i] : otherwise[i % otherwise.Length])];
        }

        return Means(interval.Season, Means(interval.ShortSeason, Means(1, [0])));
    }
}
