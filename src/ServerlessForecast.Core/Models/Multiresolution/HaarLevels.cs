using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Models.Multiresolution;

/// <summary>
/// The redundant Haar decomposition of a series that can grow. With c(j) the mean of the last A(j) values, 0 until
/// there are so many, and c(0) the series, the parts are w(j) = c(j − 1) − c(j) and the last c. Before thresholding
/// they add up to the series, and none looks ahead.
/// </summary>
internal sealed class HaarLevels
{
    private readonly int[] windows;
    private readonly ThresholdRule rule;
    private readonly double[] cuts;
    private readonly double[][] parts;

    // The sum of the values before each step.
    private double[] sums;

    private HaarLevels(int[] windows, ThresholdRule rule, double[] cuts, double[] sums, double[][] parts) =>
        (this.windows, this.rule, this.cuts, this.sums, this.parts) = (windows, rule, cuts, sums, parts);

    /// <summary>The number of steps.</summary>
    public int Length { get; private set; }

    /// <summary>The number of parts: the wavelet levels and then the smooth one.</summary>
    public int Width => windows.Length + 1;

    /// <summary>Each wavelet level's cut. Values that are appended do not move them.</summary>
    public IReadOnlyList<double> Cuts => cuts;

    public double this[int step, int part] => parts[part][step];

    /// <param name="share">Each cut is this quantile of its level's absolute coefficients.</param>
    public static HaarLevels Of(double[] values, int[] windows, ThresholdRule rule, double share)
    {
        double[][] parts = [.. Enumerable.Range(0, windows.Length + 1).Select(_ => new double[values.Length])];
        var levels = new HaarLevels(windows, rule, new double[windows.Length], new double[values.Length + 1], parts);
        foreach (var value in values)
        {
            levels.Append(value);
        }

        var sizes = new double[values.Length];
        for (var j = 0; j < windows.Length && rule != ThresholdRule.None; j++)
        {
            TensorPrimitives.Abs(parts[j], sizes.AsSpan());
            levels.cuts[j] = ArrayStatistics.QuantileCustomInplace(sizes, share, QuantileDefinition.R7);
            for (var t = 0; t < sizes.Length; t++)
            {
                parts[j][t] = levels.Thresholded(parts[j][t], j);
            }
        }

        return levels;
    }

    /// <summary>A copy of the last steps, with the same cuts. Unless empty, it must span the longest window.</summary>
    public HaarLevels Tail(int steps)
    {
        var kept = (Length - steps)..Length;
        return new(windows, rule, cuts, sums[kept.Start..(Length + 1)], Array.ConvertAll(parts, part => part[kept]))
        {
            Length = steps,
        };
    }

    /// <summary>The coefficients that some terms name, counted back from the last step.</summary>
    public Inputs Latest(Term[] terms) => new(parts, Length - 1, terms);

    public void Append(double value)
    {
        var (step, finer) = (Grow(value), value);
        for (var j = 0; j < windows.Length; j++)
        {
            var smooth = Length < windows[j] ? 0 : (sums[Length] - sums[Length - windows[j]]) / windows[j];
            (parts[j][step], finer) = (Thresholded(finer - smooth, j), smooth);
        }

        parts[^1][step] = finer;
    }

    /// <summary>Appends a step whose parts are given, and not derived from its value.</summary>
    public void Append(double value, ReadOnlySpan<double> given)
    {
        var step = Grow(value);
        for (var j = 0; j < given.Length; j++)
        {
            parts[j][step] = given[j];
        }
    }

    /// <summary>Takes back the last steps.</summary>
    public void Remove(int steps) => Length -= steps;

    /// <returns>The new step.</returns>
    private int Grow(double value)
    {
        if (++Length == sums.Length)
        {
            Array.Resize(ref sums, (2 * Length) + 1);
            for (var j = 0; j < parts.Length; j++)
            {
                Array.Resize(ref parts[j], 2 * Length);
            }
        }

        sums[Length] = sums[Length - 1] + value;
        return Length - 1;
    }

    private double Thresholded(double coefficient, int level) =>
        Math.Abs(coefficient) < cuts[level] ? 0
        : rule == ThresholdRule.Soft ? coefficient - Math.CopySign(cuts[level], coefficient)
        : coefficient;
}
