namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// One predictor of a coming count: a ratio whose logarithm enters the log mean with a fitted weight.
/// </summary>
/// <param name="Prior">The weight to expect at a lead, before any data.</param>
/// <param name="Least">The lowest weight that it may have. The highest is 1, which takes the ratio in full.</param>
internal sealed record Signal(string Name, Func<double, double> Prior, double Least = 0)
{
    /// <summary>The weight to tend to at leads beyond those that were fitted; null to keep the fitted one.</summary>
    public double? Distant { get; init; } = 0;
}
