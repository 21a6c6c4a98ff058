namespace ServerlessForecast.Core.Options;

/// <summary>The options of <c>croston</c>, <c>sba</c>, <c>sbj</c>, <c>tsb</c>, <c>adida</c> and <c>imapa</c>.</summary>
public sealed class IntermittentOptions : TypedOptions
{
    /// <summary>A fixed smoothing weight.</summary>
    public double? Alpha { get; init; }

    /// <summary>For <c>tsb</c>, that of the probability.</summary>
    public double? Beta { get; init; }

    /// <summary>For <c>adida</c> the steps in a block, and for <c>imapa</c> those in the longest.</summary>
    public int? Block { get; init; }
}
