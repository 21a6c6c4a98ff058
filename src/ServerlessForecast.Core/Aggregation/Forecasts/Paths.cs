using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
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

        double[][] factors = [.. correlations.Select(_ => new double[Count])];
        foreach (var (t, step) in steps.Index())
        {
            var scores = new double[Count];
            Normal.Samples(random, scores, 0, Math.Sqrt(1 - shared[0]));
            foreach (var (scale, (length, _)) in correlations.Index())
            {
                if (t == 0 || days[t] / length != days[t - 1] / length)
                {
                    Normal.Samples(random, factors[scale], 0, 1);
                }

                Lanes.AddScaled(factors[scale], Math.Sqrt(shared[scale] - shared[scale + 1]), scores);
            }

            yield return AtScores(step, scores);
        }
    }

    /// <summary>Replaces normal scores by the counts at them.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static double[] AtScores(CountDistribution distribution, double[] scores)
    {
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = distribution.Quantile(Normal.CDF(0, 1, scores[i]));
        }

        return scores;
    }
}
