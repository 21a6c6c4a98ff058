namespace ServerlessForecast.Core.Models.Structural;

/// <summary>One setting of the variances.</summary>
/// <param name="Centre">The mean log, which the filter works about.</param>
/// <param name="Noise">The noise's variance.</param>
/// <param name="Weight">Its posterior probability.</param>
internal sealed record StructuralEstimate(VarianceRatios Ratios, double Centre, double Noise, double Weight)
{
    public IReadOnlyList<Parameter> Parameters =>
        [
            new("noise_variance", Noise),
            new("level_variance", Noise * Ratios.Level),
            new("drift_variance", Noise * Ratios.Drift),
            new("season_variance", Noise * Ratios.Season),
            new("smoothness", Ratios.Smoothness),
            new("season_memory_years", Ratios.ShapeYears),
        ];

    /// <summary>The moments of each log, given those before it.</summary>
    public IEnumerable<(double Mean, double Variance)> Predict(StructuralTerms terms, double[] logs) =>
        terms
            .Filter(Ratios, logs)
            .Filtered(Array.ConvertAll(logs, log => double.IsNaN(log) ? 0 : log - Centre))
            .Select(each => (Centre + each.Mean, Noise * (1 + each.Variance)));
}
