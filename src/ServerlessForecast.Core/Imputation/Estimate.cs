using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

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
        // Most draws of a sparse count are zero, which spares the search. Those of a change can be less.
        var (summary, ordered) = (CountSummary.Of(draws), (double[]?)null);
        var leadingZeros = Lanes.RangeWithZero(draws).Least < 0 ? 0 : summary.Zeros;
        double At(double level) =>
            (int)Math.Ceiling(level * draws.Length) is var rank && rank <= leadingZeros
                ? 0
                : ArrayStatistics.OrderStatisticInplace(ordered ??= [.. draws], rank);
        return new Estimate(mean, Math.Sqrt(summary.Variance), At(0.05), At(0.95));
    }

    internal Estimate Plus(double counted) => new(Mean + counted, StandardError, Q05 + counted, Q95 + counted);
}
