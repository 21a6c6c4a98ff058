namespace ServerlessForecast.Core.Evaluation;

/// <summary>Accuracy over the observed values of one or more folds, pooled.</summary>
/// <param name="Folds">The folds that had a value to score.</param>
/// <param name="Values">The number of values scored.</param>
/// <param name="Mae">The mean absolute error of the forecast mean.</param>
/// <param name="Rmse">Its root mean squared error.</param>
/// <param name="Mase">
/// The mean of each absolute error over its fold's seasonal naive training error; null if a fold's is zero or unknown.
/// </param>
/// <param name="Rps">The mean ranked probability score.</param>
/// <param name="Bias">The mean of forecast minus actual.</param>
/// <param name="Coverage90">The share of values from the 5% to the 95% quantile, both included.</param>
public sealed record Score(
    int Folds,
    int Values,
    double Mae,
    double Rmse,
    double? Mase,
    double Rps,
    double Bias,
    double Coverage90
);
