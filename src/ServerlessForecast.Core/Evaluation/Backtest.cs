namespace ServerlessForecast.Core.Evaluation;

/// <summary>The cross-validation of one model at one horizon.</summary>
/// <param name="Folds">The forecasts that were made, earliest first.</param>
/// <param name="Assessments">The scores, one for each sample of the scheme.</param>
public sealed record Backtest(IReadOnlyList<Fold> Folds, IReadOnlyList<Assessment> Assessments);
