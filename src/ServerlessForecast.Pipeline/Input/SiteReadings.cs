using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>The count of the step that starts at an instant; null for an outage.</summary>
internal readonly record struct Reading(Instant Time, double? Count);

/// <summary>What one file says about one site, in steps of one length.</summary>
/// <param name="Readings">In time order, at most one for a step.</param>
internal sealed record SiteReadings(string Site, GridInterval Interval, IReadOnlyList<Reading> Readings)
{
    /// <summary>
    /// Whether the counts are running totals. They are kept so, because one file's go on from another's.
    /// </summary>
    public bool IsCumulative { get; init; }

    /// <summary>Whether a step without a reading is a zero.</summary>
    public bool AbsentIsZero { get; init; }
}
