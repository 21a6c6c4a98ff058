namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// Local regression with tricube weights on equally spaced values (Cleveland, Cleveland, McRae and Terpenning 1990).
/// It keeps the kernels that it has worked out, so it is not safe for use from several threads.
/// </summary>
/// <param name="window">The odd number of neighbours that each fit uses.</param>
/// <param name="isLinear">Whether to fit a line, or else a constant.</param>
/// <param name="jump">Every this many values are fitted, and those between are interpolated.</param>
internal sealed class Loess(int window, bool isLinear, int jump)
{
    private readonly Dictionary<(int Length, int Offset), double[]?> kernels = [];
    private ((int, int) Key, double[]? Kernel) last;

    /// <param name="robustness">A weight for each value, or empty for equal weights.</param>
    public void Smooth(ReadOnlySpan<double> values, ReadOnlySpan<double> robustness, Span<double> smooth)
    {
        smooth[0] = At(0, values, robustness) ?? values[0];
        for (var from = 0; from < values.Length - 1; from += jump)
        {
            var to = Math.Min(from + jump, values.Length - 1);
            smooth[to] = At(to, values, robustness) ?? values[to];
            var slope = (smooth[to] - smooth[from]) / (to - from);
            for (var i = from + 1; i < to; i++)
            {
                smooth[i] = smooth[from] + (slope * (i - from));
            }
        }
    }

    /// <summary>The fit at a position, which may lie beyond the values; null if no neighbour has weight.</summary>
    public double? At(int position, ReadOnlySpan<double> values, ReadOnlySpan<double> robustness)
    {
        var size = Math.Min(window, values.Length);
        var left = Math.Clamp(position - (window / 2), 0, values.Length - size);
        var key = (values.Length, Offset: position - left);
        if (!robustness.IsEmpty || key != last.Key)
        {
            // All but the fits near the ends share one kernel.
            last = robustness.IsEmpty
                ? (
                    key,
                    kernels.TryGetValue(key, out var kept) ? kept : kernels[key] = Kernel(key.Length, key.Offset, [])
                )
                : (default, Kernel(key.Length, key.Offset, robustness.Slice(left, size)));
        }

        return last.Kernel is null ? null : Lanes.Dot(last.Kernel, values.Slice(left, size));
    }

    private double[]? Kernel(int length, int offset, ReadOnlySpan<double> robustness)
    {
        var weights = new double[Math.Min(window, length)];
        double radius = Math.Max(offset, weights.Length - 1 - offset) + ((window - weights.Length) / 2);
        var (total, centre, spread) = (0.0, 0.0, 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            var distance = i == offset ? 0 : Math.Abs(i - offset) / radius;
            var nearness = 1 - (distance * distance * distance);
            weights[i] = nearness * nearness * nearness * (robustness.IsEmpty ? 1 : robustness[i]);
            total += weights[i];
            centre += weights[i] * i;
        }

        if (!(total > 0))
        {
            return null;
        }

        centre /= total;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] /= total;
            spread += weights[i] * (i - centre) * (i - centre);
        }

        // As in the authors' program, neighbours that span a tiny share of the series are given no slope.
        if (isLinear && Math.Sqrt(spread) > 0.001 * (length - 1))
        {
            for (var i = 0; i < weights.Length; i++)
            {
                weights[i] *= 1 + ((offset - centre) * (i - centre) / spread);
            }
        }

        return weights;
    }
}
