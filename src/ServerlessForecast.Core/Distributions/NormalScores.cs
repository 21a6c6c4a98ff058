using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Distributions;

/// <summary>The last part of a Gaussian copula: from standard normal scores to counts.</summary>
internal static class NormalScores
{
    /// <summary>
    /// The quantile at each score. The table is turned into scores, and only where the search goes, which takes far
    /// fewer calls than turning each score into a probability.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public static double[] ToCounts(ReadOnlySpan<double> scores, CountDistribution distribution)
    {
        var cumulative = distribution.Cumulative;
        var (limits, counts) = (new double[cumulative.Length], new double[scores.Length]);
        Array.Fill(limits, double.NaN);

        // Starting at the median settles most draws of a sparse count at once.
        var found = cumulative.BinarySearch(0.5);
        var median = Math.Min(found >= 0 ? found : ~found, limits.Length - 2);

        for (var i = 0; i < scores.Length; i++)
        {
            var (low, high) = (0, limits.Length - 1);
            for (var middle = median; low < high; middle = (low + high) / 2)
            {
                if (double.IsNaN(limits[middle]))
                {
                    limits[middle] = Normal.InvCDF(0, 1, cumulative[middle]);
                }

                (low, high) = scores[i] <= limits[middle] ? (low, middle) : (middle + 1, high);
            }

            counts[i] = distribution.Counts[low];
        }

        return counts;
    }
}
