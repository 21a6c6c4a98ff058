using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Aggregation;

/// <summary>
/// The distribution of a sum over sites, in memory that does not grow with them. It adds them both as if independent
/// and as if comonotonic, and takes the average of the two quantile functions that has the right variance. So the sum
/// keeps its parts' skew and their least values, and for normal parts it is exact.
/// </summary>
/// <param name="points">How many quantiles stand for each part.</param>
internal sealed class DependentSum(int points)
{
    private double[]? independent;
    private double[]? comonotonic;
    private CountDistribution? only;
    private (double Mean, double Variance, double Certain) sums;
    private bool isWhole = true;

    public void Add(CountDistribution part, Random random)
    {
        (sums.Mean, isWhole) = (sums.Mean + part.Mean, isWhole && part.IsWhole);
        if (part.Counts is [var certain])
        {
            sums.Certain += certain;
            return;
        }

        only = independent is null ? part : null;
        var quantiles = part.EvenQuantiles(points);
        sums.Variance += ArrayStatistics.PopulationVariance(quantiles);
        Lanes.AddScaled(quantiles, 1, comonotonic ??= new double[points]);
        random.Shuffle(quantiles);
        Lanes.AddScaled(quantiles, 1, independent ??= new double[points]);
    }

    /// <param name="covariance">Summed over all ordered pairs of parts.</param>
    public CountDistribution Distribution(double covariance)
    {
        if (independent is null || comonotonic is null)
        {
            return CountDistribution.Empirical([sums.Certain], sums.Mean);
        }

        if (only is not null)
        {
            return only.Plus(sums.Certain, sums.Mean);
        }

        double[] ordered = [.. independent.Order()];
        var (least, most) = (
            ArrayStatistics.PopulationStandardDeviation(ordered),
            ArrayStatistics.PopulationStandardDeviation(comonotonic)
        );
        var weight =
            most > least ? Math.Clamp((Math.Sqrt(sums.Variance + covariance) - least) / (most - least), 0, 1) : 0;
        return CountDistribution.Empirical(
            [
                .. ordered.Zip(comonotonic, (apart, together) =>
                    sums.Certain + Math.Round(apart + (weight * (together - apart)), isWhole ? 0 : 9)
                ),
            ],
            sums.Mean
        );
    }
}
