namespace ServerlessForecast.Core.Evaluation;

/// <summary>How a model did on one series, at one horizon and on one sample.</summary>
/// <param name="Sample">What was scored.</param>
/// <param name="Score">The result, or null if there was nothing to score.</param>
/// <param name="Note">Why there is no score, or what to know when reading it.</param>
public sealed record Assessment(Sample Sample, Score? Score, string? Note)
{
    /// <summary>The summed RPS of each fold that had a value to score.</summary>
    public IReadOnlyList<double> FoldScores { get; init; } = [];

    /// <summary>
    /// Whether the model was given the covariates as they turned out, which flatters a forecast of weather.
    /// </summary>
    public bool UsedActualCovariates { get; init; }
}
