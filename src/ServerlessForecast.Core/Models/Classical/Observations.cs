using System.Numerics.Tensors;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>The complete series that a classical method is estimated from. Values may be negative.</summary>
/// <param name="Gaps">The steps whose values were filled in, in order. Their errors are not counted.</param>
/// <param name="Periods">The cycles that the grid suggests, shortest first.</param>
internal sealed record Observations(double[] Values, int[] Gaps, int[] Periods)
{
    public int Observed => Values.Length - Gaps.Length;

    /// <summary>The values' standard deviation, kept above zero, as a unit for searches.</summary>
    public double Scale => Math.Max(TensorPrimitives.StdDev<double>(Values), 1e-9);

    /// <summary>The periods of which this many cycles were observed: the one asked for, or else the grid's.</summary>
    public int[] PeriodsSeen(int cycles, int? asked) =>
        [.. (asked is { } only ? [only] : Periods).Where(period => period > 1 && Observed >= cycles * period)];

    /// <summary>Each value less the one a lag before it.</summary>
    public Observations Difference(int lag)
    {
        var later = Skip(lag);
        TensorPrimitives.Subtract(later.Values, Values.AsSpan(0, later.Values.Length), later.Values);
        return later;
    }

    public Observations Skip(int steps) =>
        new(Values[Math.Min(steps, Values.Length)..], [.. Gaps.Select(t => t - steps).Where(t => t >= 0)], Periods);

    /// <summary>Sets the entries at the gaps to zero.</summary>
    public Span<double> Mask(Span<double> byStep)
    {
        foreach (var t in Gaps)
        {
            byStep[t] = 0;
        }

        return byStep;
    }
}
