using ServerlessForecast.Core.Models.Seasonal;

namespace ServerlessForecast.Core.Imputation.Seasonal;

/// <summary>Sums of tallies over both sides of each step, discounted by distance. An outage's tally is zero.</summary>
internal static class Smoothing
{
    /// <summary>The sum around each step, its own tally included.</summary>
    public static Tally[] Around(Tally[] tallies, double halfLife)
    {
        var sums = Others(tallies, halfLife, _ => 0, 1);
        for (var t = 0; t < sums.Length; t++)
        {
            sums[t] += tallies[t];
        }

        return sums;
    }

    /// <summary>The sum over the other steps of each step's group. The half-life is in steps of the group.</summary>
    public static Tally[] Others(Tally[] tallies, double halfLife, Func<int, int> groupOf, int groups)
    {
        var decay = Math.Pow(0.5, 1 / halfLife);
        var (sums, forward, backward) = (new Tally[tallies.Length], new Tally[groups], new Tally[groups]);
        for (int t = 0, u = tallies.Length - 1; u >= 0; t++, u--)
        {
            ref var before = ref forward[groupOf(t)];
            ref var after = ref backward[groupOf(u)];
            sums[t] += before;
            sums[u] += after;
            (before, after) = (decay * (before + tallies[t]), decay * (after + tallies[u]));
        }

        return sums;
    }

    /// <summary>The ratio of counted to expected around each step, drawn towards a smoother one.</summary>
    public static double[] Ratios(Tally[] tallies, double halfLife, double[]? towards, double strength) =>
        [.. Around(tallies, halfLife).Select((sum, t) => sum.Ratio(towards?[t] ?? 1, strength))];
}
