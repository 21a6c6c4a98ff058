using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Quality;

/// <summary>Why some counts may not be real.</summary>
public enum FlagKind
{
    /// <summary>Zeros where the site would almost surely have counted something, and that do not recur.</summary>
    DeadCounter,

    /// <summary>One value above zero, repeated too often for chance.</summary>
    StuckValue,

    /// <summary>A count far beyond what its hour and its day make likely.</summary>
    Spike,

    /// <summary>An abrupt and lasting change of level, as when a camera is moved.</summary>
    LevelShift,
}

/// <summary>A stretch of observed counts that may not be real.</summary>
/// <param name="Kind">Why not.</param>
/// <param name="Stretch">Its steps.</param>
/// <param name="Detail">What was seen and what was expected, as a sentence.</param>
public sealed record Flag(FlagKind Kind, Stretch Stretch, string Detail);
