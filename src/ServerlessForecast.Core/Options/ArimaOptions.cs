namespace ServerlessForecast.Core.Options;

/// <summary>The options of <c>arima</c> and <c>stl-arima</c>. An order that is null is chosen.</summary>
public sealed class ArimaOptions : TypedOptions
{
    /// <summary>The autoregressive order.</summary>
    public int? P { get; init; }

    /// <summary>The differences.</summary>
    public int? D { get; init; }

    /// <summary>The moving average order.</summary>
    public int? Q { get; init; }

    /// <summary>For <c>arima</c>, the seasonal autoregressive order.</summary>
    public int? SeasonalP { get; init; }

    /// <summary>For <c>arima</c>, the seasonal differences.</summary>
    public int? SeasonalD { get; init; }

    /// <summary>For <c>arima</c>, the seasonal moving average order.</summary>
    public int? SeasonalQ { get; init; }

    /// <summary>The steps in a season.</summary>
    public int? Period { get; init; }

    /// <summary>Whether there is a mean or a drift.</summary>
    public ConstantTerm? Constant { get; init; }

    /// <summary>For <c>stl-arima</c>, the cycles over which a season is smoothed.</summary>
    public int? Window { get; init; }

    /// <summary>For <c>stl-arima</c>, whether the seasons resist outliers.</summary>
    public OutlierRule? Outliers { get; init; }
}

/// <summary>Whether an ARIMA has a constant.</summary>
public enum ConstantTerm
{
    /// <summary>Chosen from the counts.</summary>
    Auto,

    /// <summary>It has.</summary>
    With,

    /// <summary>It has not.</summary>
    Without,
}
