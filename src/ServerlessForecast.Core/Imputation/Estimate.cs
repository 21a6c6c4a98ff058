using MathNet.Numerics.Statistics;

namespace ServerlessForecast.Core.Imputation;

/// <summary>The sum of some missing counts. All zero for none.</summary>
internal readonly record struct Estimate(double Mean, double StandardError, double Q05, double Q95)
{
    /// <summary>The quantiles are draws, so for counts they are whole numbers.</summary>
    public static Estimate Of(double mean, double[] draws)
    {
        var ordered = (double[])draws.Clone();
        double At(double level) =>
            ArrayStatistics.OrderStatisticInplace(ordered, (int)Math.Ceiling(level * draws.Length));
        return new Estimate(mean, ArrayStatistics.StandardDeviation(draws), At(0.05), At(0.95));
    }
}
