namespace ServerlessForecast.Core.Options;

/// <summary>The options of <c>spectral</c>.</summary>
public sealed class SpectralOptions : TypedOptions
{
    /// <summary>The most that are kept.</summary>
    public int? Cycles { get; init; }
}
