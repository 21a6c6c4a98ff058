namespace ServerlessForecast.Core.Options;

/// <summary>The options of <c>binar</c>.</summary>
public sealed class BinarOptions : TypedOptions
{
    /// <summary>When it takes a partner.</summary>
    public PairingRule? Pairing { get; init; }
}

/// <summary>When <c>binar</c> takes its best candidate.</summary>
public enum PairingRule
{
    /// <summary>If the counts bear it out.</summary>
    Tested,

    /// <summary>However weak it is.</summary>
    Always,
}
