using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// Seasonal-trend decomposition by loess (Cleveland, Cleveland, McRae and Terpenning 1990), with the paper's advice
/// for the windows of the trend and the low-pass filter.
/// </summary>
/// <param name="Period">At least 2, and at most half the length of a series.</param>
/// <param name="Window">The odd number of cycles, 3 or more, over which the seasonal pattern is smoothed.</param>
internal sealed record Stl(int Period, int Window)
{
    // Two passes suffice without robustness weights. With them, the weights too must settle.
    private const int RobustPasses = 16;
    private const int PlainPasses = 2;

    /// <summary>Whether outliers lose their weight, at eight times the passes.</summary>
    public bool IsRobust { get; init; }

    /// <summary>Whether each smoother is evaluated only ten times in a window, and interpolated.</summary>
    public bool Interpolates { get; init; } = true;

    /// <summary>
    /// A seasonal part for each decomposition, shortest period first. Each is found twice, from the values less the
    /// other parts (Bandara, Hyndman and Bergmeir's MSTL).
    /// </summary>
    public static double[][] Seasonals(double[] values, IReadOnlyList<Stl> decompositions)
    {
        var rest = (double[])values.Clone();
        double[][] parts = [.. decompositions.Select(_ => new double[values.Length])];
        for (var round = 0; round < Math.Min(2, parts.Length); round++)
        {
            for (var i = 0; i < parts.Length; i++)
            {
                TensorPrimitives.Add(rest, parts[i], rest);
                parts[i] = decompositions[i].Decompose(rest).Seasonal;
                TensorPrimitives.Subtract(rest, parts[i], rest);
            }
        }

        return parts;
    }

    public (double[] Seasonal, double[] Trend) Decompose(double[] values)
    {
        var n = values.Length;
        var cycleSmoother = Smoother(Window, isLinear: false);
        var lowPass = Smoother(Period | 1, isLinear: true);
        var trendSmoother = Smoother((int)Math.Ceiling(1.5 * Period / (1 - (1.5 / Window))) | 1, isLinear: true);
        var (seasonal, trend, work) = (new double[n], new double[n], new double[n]);
        var cycles = new double[n + (2 * Period)];
        double[] robustness = [];
        for (var pass = 0; pass < (IsRobust ? RobustPasses : PlainPasses); pass++)
        {
            robustness = IsRobust && pass > 0 ? RobustnessWeights(values, seasonal, trend) : robustness;
            TensorPrimitives.Subtract(values, trend, work);
            SmoothCycles(work, robustness, cycleSmoother, cycles);
            cycles.AsSpan(Period, n).CopyTo(seasonal);
            lowPass.Smooth(Average(Average(Average(cycles, Period), Period), 3), [], work);
            TensorPrimitives.Subtract(seasonal, work, seasonal);
            TensorPrimitives.Subtract(values, seasonal, work);
            trendSmoother.Smooth(work, robustness, trend);
        }

        return (seasonal, trend);
    }

    /// <summary>The moving average, written over the start of the values.</summary>
    private static Span<double> Average(Span<double> values, int width)
    {
        var (sum, share) = (TensorPrimitives.Sum<double>(values[..(width - 1)]), 1.0 / width);
        var averages = values[..^(width - 1)];
        for (var i = 0; i < averages.Length; i++)
        {
            var (leaving, entering) = (values[i], values[i + width - 1]);
            averages[i] = (sum + entering) * share;
            sum += entering - leaving;
        }

        return averages;
    }

    /// <summary>Bisquare weights that reach zero at six times the median size of the remainder.</summary>
    private static double[] RobustnessWeights(double[] values, double[] seasonal, double[] trend)
    {
        double[] sizes = [.. values.Select((value, t) => Math.Abs(value - seasonal[t] - trend[t]))];
        var limit = 6 * sizes.Median();
        return Array.ConvertAll(sizes, size => size == 0 ? 1 : Math.Pow(Math.Max(0, 1 - Math.Pow(size / limit, 2)), 2));
    }

    private Loess Smoother(int window, bool isLinear) => new(window, isLinear, Interpolates ? (window + 9) / 10 : 1);

    /// <summary>Smooths the values at each place in the cycle, and continues them by a cycle at both ends.</summary>
    private void SmoothCycles(double[] values, double[] robustness, Loess smoother, double[] cycles)
    {
        var most = (values.Length / Period) + 1;
        var (own, ownRobustness, smooth) = (new double[most], new double[most], new double[most + 2]);
        for (var place = 0; place < Period; place++)
        {
            var size = 0;
            for (var t = place; t < values.Length; t += Period, size++)
            {
                (own[size], ownRobustness[size]) = (values[t], robustness.Length == 0 ? 1 : robustness[t]);
            }

            var weights = ownRobustness.AsSpan(0, robustness.Length == 0 ? 0 : size);
            smoother.Smooth(own.AsSpan(0, size), weights, smooth.AsSpan(1));
            smooth[0] = smoother.At(-1, own.AsSpan(0, size), weights) ?? smooth[1];
            smooth[size + 1] = smoother.At(size, own.AsSpan(0, size), weights) ?? smooth[size];
            for (var i = 0; i < size + 2; i++)
            {
                cycles[place + (i * Period)] = smooth[i];
            }
        }
    }
}
