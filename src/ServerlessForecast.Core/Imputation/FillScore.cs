namespace ServerlessForecast.Core.Imputation;

/// <summary>How well a method filled hidden stretches of one length.</summary>
/// <param name="Method">Its name.</param>
/// <param name="Steps">The length of each stretch.</param>
/// <param name="Gaps">The number of stretches.</param>
/// <param name="Rmse">The error of single steps.</param>
/// <param name="TotalError">
/// The summed absolute errors of the stretches' totals, over the hidden total; null if that is 0.
/// </param>
/// <param name="Coverage90">The share of the stretches whose total lay in its 90% interval.</param>
/// <param name="FallbackReason">Why the mean stood in for the method, or null if it never did.</param>
public sealed record FillScore(
    string Method,
    int Steps,
    int Gaps,
    double Rmse,
    double? TotalError,
    double Coverage90,
    string? FallbackReason
);
