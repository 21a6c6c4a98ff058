namespace ServerlessForecast.Core.Options;

/// <summary>
/// The options of <c>ses</c>, <c>holt</c>, <c>holt-winters</c>, <c>ets</c> and <c>stl-ets</c>. A model refuses those of
/// parts that it lacks.
/// </summary>
public sealed class SmoothingOptions : TypedOptions
{
    /// <summary>The trend.</summary>
    public TrendForm? Trend { get; init; }

    /// <summary>The season.</summary>
    public SeasonForm? Season { get; init; }

    /// <summary>The errors.</summary>
    public ErrorForm? Error { get; init; }

    /// <summary>The steps in a season.</summary>
    public int? Period { get; init; }

    /// <summary>A fixed weight for the level.</summary>
    public double? Alpha { get; init; }

    /// <summary>A fixed weight for the slope.</summary>
    public double? Beta { get; init; }

    /// <summary>A fixed weight for the season.</summary>
    public double? Gamma { get; init; }

    /// <summary>A fixed damping.</summary>
    public double? Phi { get; init; }

    /// <summary>Where the state starts.</summary>
    public InitialState? Start { get; init; }

    /// <summary>For <c>stl-ets</c>, the cycles over which a season is smoothed.</summary>
    public int? Window { get; init; }

    /// <summary>For <c>stl-ets</c>, whether the seasons resist outliers.</summary>
    public OutlierRule? Outliers { get; init; }
}

/// <summary>The trend of exponential smoothing.</summary>
public enum TrendForm
{
    /// <summary>Chosen from the counts.</summary>
    Auto,

    /// <summary>A level alone.</summary>
    None,

    /// <summary>A straight line.</summary>
    Additive,

    /// <summary>A line that flattens.</summary>
    Damped,
}

/// <summary>The season of exponential smoothing.</summary>
public enum SeasonForm
{
    /// <summary>Chosen from the counts.</summary>
    Auto,

    /// <summary>No season.</summary>
    None,

    /// <summary>Added to the level.</summary>
    Additive,

    /// <summary>A factor on the level.</summary>
    Multiplicative,
}

/// <summary>The errors of exponential smoothing.</summary>
public enum ErrorForm
{
    /// <summary>Chosen from the counts.</summary>
    Auto,

    /// <summary>Of one size.</summary>
    Additive,

    /// <summary>In proportion to the level.</summary>
    Multiplicative,
}

/// <summary>Where exponential smoothing starts.</summary>
public enum InitialState
{
    /// <summary>With the weights.</summary>
    Estimated,

    /// <summary>From the first values.</summary>
    Simple,
}

/// <summary>What STL does with outliers.</summary>
public enum OutlierRule
{
    /// <summary>They count like any value.</summary>
    Keep,

    /// <summary>Its robustness weights keep them out of the seasons.</summary>
    Resist,
}
