namespace ServerlessForecast.Core.Options;

/// <summary>The options of <c>holiday-cg</c> and <c>holiday-eg</c>.</summary>
public sealed class HolidayGrowthOptions : TypedOptions
{
    /// <summary>The places at which the trend may bend.</summary>
    public int? Changepoints { get; init; }

    /// <summary>The scale of the prior on those bends.</summary>
    public double? Flexibility { get; init; }

    /// <summary>Those of the year.</summary>
    public int? Harmonics { get; init; }

    /// <summary>Whether weekdays have effects.</summary>
    public WeeklyTerm? Weekly { get; init; }

    /// <summary>For <c>holiday-eg</c>, the scale of the prior on a holiday's growth.</summary>
    public double? Growth { get; init; }
}

/// <summary>Whether weekdays have effects.</summary>
public enum WeeklyTerm
{
    /// <summary>They have.</summary>
    On,

    /// <summary>They have not.</summary>
    Off,
}
