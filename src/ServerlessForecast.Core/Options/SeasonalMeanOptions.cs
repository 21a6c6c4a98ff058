namespace ServerlessForecast.Core.Options;

/// <summary>The options of <c>seasonal-mean</c>.</summary>
public sealed class SeasonalMeanOptions : TypedOptions
{
    /// <summary>Which counts it uses.</summary>
    public HistoryReach? History { get; init; }
}

/// <summary>How far back <c>seasonal-mean</c> looks.</summary>
public enum HistoryReach
{
    /// <summary>Over whole seasons, counted back from the cutoff.</summary>
    WholeWeeks,

    /// <summary>To the first count.</summary>
    All,
}
