using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>The time scales of an <see cref="Intervention"/> on one grid, in days or in longer steps.</summary>
/// <param name="Window">The ordinary days that set the usual range.</param>
/// <param name="LeastWindow">With fewer, there is no usual range.</param>
/// <param name="Tail">The share of them that lies above that range, and the share below it.</param>
/// <param name="LongestEvent">An intervention that has lasted no longer is taken to pass: a long weekend.</param>
/// <param name="EvenOdds">At this age it is as likely to be a new level as not.</param>
/// <param name="ShortestClosure">Fewer zeros are ordinary counts.</param>
internal sealed record InterventionScales(
    int Window,
    int LeastWindow,
    double Tail,
    int LongestEvent,
    int EvenOdds,
    int ShortestClosure
)
{
    /// <summary>One that lasts this long is a shift, whatever follows: a day more than a fortnight's fair.</summary>
    public int ShortestShift => (2 * EvenOdds) + 1;

    /// <summary>
    /// On a grid of weeks or months the range spans a whole year, so that no season passes for a shift.
    /// </summary>
    public static InterventionScales For(GridInterval interval)
    {
        var year = Math.Max(8, interval.Season);
        return interval.HasWeeklySeason
            ? new(Window: 28, LeastWindow: 9, Tail: 0.25, LongestEvent: 3, EvenOdds: 7, ShortestClosure: 4)
            : new(year, year, Tail: 0, LongestEvent: 1, EvenOdds: 2, ShortestClosure: interval.Season);
    }
}
