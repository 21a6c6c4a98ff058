namespace ServerlessForecast.Core.Options;

/// <summary>The options of <c>inma-long</c>.</summary>
public sealed class InmaLongOptions : TypedOptions
{
    /// <summary>The longest lag.</summary>
    public int? Lags { get; init; }
}
