using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Decomposition;

/// <summary>
/// Two-sided exponential smoothing: sums of tallies over both sides of each step, discounted by distance. An outage's
/// tally is zero.
/// </summary>
internal static class Smoothing
{
    /// <summary>The sum over the other steps of each step's group. The half-life is in steps of the group.</summary>
    /// <param name="groups">Each step's, numbered from 0; by default all are in one.</param>
    [MethodImpl(Lanes.Kernel)]
    public static Tally[] Others(Tally[] tallies, double halfLife, int[]? groups = null)
    {
        var (decay, count) = (Math.Pow(0.5, 1 / halfLife), groups is [_, ..] ? groups.Max() + 1 : 1);
        var (sums, forward, backward) = (new Tally[tallies.Length], new Tally[count], new Tally[count]);
        for (int t = 0, u = tallies.Length - 1; u >= 0; t++, u--)
        {
            ref var before = ref forward[groups?[t] ?? 0];
            ref var after = ref backward[groups?[u] ?? 0];
            sums[t] += before;
            sums[u] += after;
            (before, after) = (decay * (before + tallies[t]), decay * (after + tallies[u]));
        }

        return sums;
    }

    /// <summary>
    /// The ratio of observed to expected around each step, its own tally included, shrunk towards a smoother one.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public static double[] Ratios(Tally[] tallies, double halfLife, double[]? towards, double strength)
    {
        using var work = new Workspace(1, 2 * tallies.Length);
        var before = MemoryMarshal.Cast<double, Tally>(work[0].Span);
        var (decay, sum, ratios) = (Math.Pow(0.5, 1 / halfLife), default(Tally), new double[tallies.Length]);
        for (var t = 0; t < tallies.Length; t++)
        {
            before[t] = sum;
            sum = decay * (sum + tallies[t]);
        }

        sum = default;
        for (var t = tallies.Length - 1; t >= 0; t--)
        {
            ratios[t] = (before[t] + sum + tallies[t]).Ratio(towards?[t] ?? 1, strength);
            sum = decay * (sum + tallies[t]);
        }

        return ratios;
    }
}
