using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Quality;

internal enum FlagKind
{
    /// <summary>Zeros where the site would almost surely have counted something.</summary>
    DeadCounter,

    /// <summary>One value above zero, repeated too often for chance.</summary>
    StuckValue,

    Spike,

    /// <summary>An abrupt and lasting change of level, as when a camera is moved.</summary>
    LevelShift,
}

/// <summary>A stretch of observed counts that may not be real.</summary>
internal sealed record Flag(FlagKind Kind, Stretch Stretch, string Detail);
