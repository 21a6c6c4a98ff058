using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// Shares known sums out over their steps, by pro-rata benchmarking (Dagum and Cholette 2006): the steps are filled
/// as outages from the finer counts alone, and each draw is scaled to the sum.
/// </summary>
internal static class Disaggregation
{
    /// <summary>
    /// The counts to learn from: those of the open times, with one draw in place of each known sum. A draw, unlike the
    /// expected shares, varies as counts do.
    /// </summary>
    public static CountSeries OpenCounts(CountSeries series)
    {
        if (series.Sums.Count == 0)
        {
            return series.Schedule.WhileOpen(series);
        }

        var counts = series.Values.ToArray();
        foreach (var share in Shares(series, series.Sums, 1))
        {
            counts[share.Step] = share.Draws[0];
        }

        return series.Schedule.WhileOpen(series.WithValues(counts));
    }

    /// <summary>A fill for each step of some of a series' sums that has no count of its own.</summary>
    /// <param name="sums">In order.</param>
    public static IEnumerable<StepFill> Shares(CountSeries series, IReadOnlyList<KnownSum> sums, int draws)
    {
        var fine = series
            .WithValues(series.Values.ToArray())
            .Without(series.Sums.SelectMany(sum => Uncounted(series, sum)));
        var imputer = new Imputer(new SeasonalFill([]), "shares");
        var (fills, _) =
            fine.Summary.Observed == 0 ? ([], null) : imputer.Fill(fine, sums.Select(sum => sum.Steps), draws);
        var random = Seeds.For("shares", $"{series.Length}");
        using var next = fills.GetEnumerator();
        var hasNext = next.MoveNext();
        foreach (var sum in sums)
        {
            // Closed and unwatched steps have no fill, and so get no share unless no step has.
            var weights = new List<StepFill>();
            foreach (var step in Uncounted(series, sum).SelectMany(stretch => stretch.Steps()))
            {
                var isFilled = hasNext && next.Current.Step == step;
                weights.Add(isFilled ? next.Current : new StepFill(step, 0, new double[draws]));
                hasNext = isFilled ? next.MoveNext() : hasNext;
            }

            foreach (var share in Benchmark(weights, series.Remainder(sum), random))
            {
                yield return share;
            }
        }
    }

    private static IEnumerable<Stretch> Uncounted(CountSeries series, KnownSum sum) =>
        sum.Steps.Where(step => series[step] is null);

    /// <summary>
    /// Scales the means, and each draw in place, to a total. A whole total is shared in whole numbers.
    /// </summary>
    private static IEnumerable<StepFill> Benchmark(List<StepFill> fills, double total, Random random)
    {
        var expected = fills.Sum(fill => fill.Mean);
        var shares = fills.ConvertAll(fill => expected > 0 ? fill.Mean / expected : 1.0 / fills.Count);
        for (var i = 0; i < fills[0].Draws.Length; i++)
        {
            // Systematic rounding of the running sum loses no unit, and gives each step its share on average.
            var (drawn, offset, running, given) = (fills.Sum(fill => fill.Draws[i]), random.NextDouble(), 0.0, 0.0);
            foreach (var (j, fill) in fills.Index())
            {
                running += total * (drawn > 0 ? fill.Draws[i] / drawn : shares[j]);
                var upTo =
                    j == fills.Count - 1
                        ? total
                        : Math.Min(total, double.IsInteger(total) ? Math.Floor(running + offset) : running);
                (fill.Draws[i], given) = (upTo - given, upTo);
            }
        }

        return fills.Select((fill, j) => fill with { Mean = total * shares[j] });
    }
}
