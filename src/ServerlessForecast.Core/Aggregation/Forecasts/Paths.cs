using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Aggregation.Forecasts;

/// <summary>
/// Joint paths through a forecast, by a Gaussian copula with nested factors: one for each day, one for the whole, and
/// perhaps one for each week. Every step keeps its own distribution.
/// </summary>
internal static class Paths
{
    /// <summary>With this many, chance moves an interval's end by 0.06 deviations.</summary>
    public const int Count = 1200;

    /// <summary>Each step's count on every path, in order.</summary>
    /// <param name="days">Each step's day, from 0.</param>
    /// <param name="correlations">As <see cref="NestedErrors.Correlations"/>.</param>
    public static IEnumerable<double[]> Draw(
        IReadOnlyList<CountDistribution> steps,
        IReadOnlyList<int> days,
        IReadOnlyList<(int Days, double Correlation)> correlations,
        Random random
    )
    {
        // A block's steps share all that the longer blocks around it do.
        var shared = new double[correlations.Count + 1];
        for (var scale = correlations.Count - 1; scale >= 0; scale--)
        {
            shared[scale] = Math.Max(correlations[scale].Correlation, shared[scale + 1]);
        }

        var factors = new double[correlations.Count][];
        foreach (var (t, step) in steps.Index())
        {
            var scores = Normals(random, Math.Sqrt(1 - shared[0]));
            foreach (var (scale, (length, _)) in correlations.Index())
            {
                if (t == 0 || days[t] / length != days[t - 1] / length)
                {
                    factors[scale] = Normals(random, 1);
                }

                Lanes.AddScaled(factors[scale], Math.Sqrt(shared[scale] - shared[scale + 1]), scores);
            }

            yield return NormalScores.ToCounts(scores, step);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private static double[] Normals(Random random, double deviation)
    {
        var scores = new double[Count];
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = deviation * Deviates.Normal(random);
        }

        return scores;
    }
}
