using ServerlessForecast.Core.Distributions;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>What a model forecast from one cutoff.</summary>
/// <param name="TrainingLength">The steps that it was fitted to. The last of them is the cutoff.</param>
/// <param name="Forecasts">The distribution of each step after the cutoff.</param>
/// <param name="FallbackReason">Why <c>mean</c> stood in for the model, or null if it did not.</param>
/// <param name="UsesCovariates">Whether the forecasts depend on the covariates.</param>
public sealed record Fold(
    int TrainingLength,
    IReadOnlyList<CountDistribution> Forecasts,
    string? FallbackReason = null,
    bool UsesCovariates = false
);
