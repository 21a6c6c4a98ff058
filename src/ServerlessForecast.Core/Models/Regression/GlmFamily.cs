namespace ServerlessForecast.Core.Models.Regression;

internal enum GlmFamily
{
    Poisson,
    NegativeBinomial,

    /// <summary>Zero with a fixed probability, and otherwise Poisson.</summary>
    ZeroInflated,
}
