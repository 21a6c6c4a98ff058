using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>
/// Fills gaps by rebuilding a series from its signal space again and again, and keeping only the gaps.
/// </summary>
internal static class IteratedReconstruction
{
    /// <summary>
    /// The series after 1 sweep, after 2 more, after 4 more and so on, without end. The space is estimated again for
    /// each of those rounds.
    /// </summary>
    /// <param name="counts">With NaN in the gaps.</param>
    /// <param name="guess">The counts, with a first guess in the gaps.</param>
    public static IEnumerable<double[]> Rounds(double[] counts, double[] guess, int window, int rank)
    {
        var centre = guess.Average();
        var values = Array.ConvertAll(guess, value => value - centre);
        int[] missing = [.. Enumerable.Range(0, counts.Length).Where(t => double.IsNaN(counts[t]))];

        // No value may lie further from the mean than the highest count does from zero.
        var bound = guess.Max();
        for (var sweeps = 1; ; sweeps *= 2)
        {
            var filters = Filters(SignalSpace.Of(values, window, rank), values.Length, missing);
            for (var sweep = 0; sweep < sweeps; sweep++)
            {
                for (var i = 0; i < missing.Length; i++)
                {
                    var first = Math.Max(0, missing[i] - window + 1);
                    var rebuilt = Lanes.Dot(filters[i], values.AsSpan(first, filters[i].Length));
                    values[missing[i]] = Math.Clamp(rebuilt, -bound, bound);
                }
            }

            // Cutting the troughs at zero would add to every total, so the rest is scaled down by as much.
            var cut = Array.ConvertAll(values, value => Math.Max(0, value + centre));
            var sum = missing.Sum(t => values[t] + centre);
            var scale = sum > 0 ? sum / missing.Sum(t => cut[t]) : 0;
            yield return [.. counts.Select((count, t) => double.IsNaN(count) ? scale * cut[t] : count)];
        }
    }

    /// <summary>
    /// A rebuilt value is the mean of its projections in the windows that hold it, and so a weighted sum of the values
    /// within a window of it. Away from the ends the weights are the same at every step.
    /// </summary>
    private static double[][] Filters(SignalSpace space, int length, int[] steps)
    {
        // Row i of the projector, placed about the step, is the part of the window in which the step comes i-th.
        // Sums up to each row then give any run of windows by one difference.
        var window = space.Window;
        var sums = new double[window + 1][];
        sums[0] = new double[(2 * window) - 1];
        for (var i = 0; i < window; i++)
        {
            sums[i + 1] = [.. sums[i]];
            foreach (var vector in space.Vectors)
            {
                Lanes.AddScaled(vector, vector[i], sums[i + 1].AsSpan(window - 1 - i, window));
            }
        }

        var known = new Dictionary<(int, int), double[]>();
        return Array.ConvertAll(steps, t =>
        {
            var (from, to) = (Math.Max(0, t - (length - window)), Math.Min(window, t + 1));
            return known.TryGetValue((from, to), out var filter)
                ? filter
                : known[(from, to)] = [
                    .. Enumerable
                        .Range(window - to, window + to - from - 1)
                        .Select(k => (sums[to][k] - sums[from][k]) / (to - from)),
                ];
        });
    }
}
