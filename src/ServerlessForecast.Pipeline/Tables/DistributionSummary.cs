using ServerlessForecast.Core.Distributions;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>What the tables show of a distribution.</summary>
/// <param name="Quantiles">One for each of <see cref="Percents"/>.</param>
public sealed record DistributionSummary(double Mean, double ProbabilityOfZero, IReadOnlyList<double> Quantiles)
{
    public static IReadOnlyList<int> Percents { get; } = [5, 10, 25, 50, 75, 90, 95];

    public double Q05 => Quantiles[0];

    public double Q95 => Quantiles[^1];

    public static DistributionSummary Of(CountDistribution distribution) =>
        new(
            distribution.Mean,
            distribution.ProbabilityOfZero,
            [.. Percents.Select(percent => distribution.Quantile(percent / 100.0))]
        );
}
