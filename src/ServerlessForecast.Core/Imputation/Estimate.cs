using MathNet.Numerics.Statistics;

namespace ServerlessForecast.Core.Imputation;

/// <summary>A count, or a sum of counts, of which some part may be filled.</summary>
/// <param name="Mean">The expected value.</param>
/// <param name="StandardError">The deviation of the true value about that; 0 if nothing is filled.</param>
/// <param name="Q05">The lower end of the 90% interval.</param>
/// <param name="Q95">Its upper end.</param>
public readonly record struct Estimate(double Mean, double StandardError, double Q05, double Q95)
{
    /// <summary>The quantiles are draws, so for counts they are whole numbers.</summary>
    internal static Estimate Of(double mean, double[] draws)
    {
        var ordered = (double[])draws.Clone();
        double At(double level) =>
            ArrayStatistics.OrderStatisticInplace(ordered, (int)Math.Ceiling(level * draws.Length));
        return new Estimate(mean, ArrayStatistics.StandardDeviation(draws), At(0.05), At(0.95));
    }

    internal Estimate Plus(double counted) => new(Mean + counted, StandardError, Q05 + counted, Q95 + counted);
}
