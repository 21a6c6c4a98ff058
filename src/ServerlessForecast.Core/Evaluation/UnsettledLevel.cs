using NodaTime;
using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>
/// The last days of a series lie far from those before, and it is too soon to tell a transient event from a new level.
/// </summary>
/// <param name="Since">The first of those days.</param>
/// <param name="Factor">Their level over the one before; 0 for a run of zeros.</param>
public sealed record UnsettledLevel(LocalDate Since, double Factor)
{
    /// <summary>Null if the series ends on ordinary days, or in a change that the site makes every year or that its
    /// covariates explain.</summary>
    public static UnsettledLevel? Of(CountSeries series)
    {
        var (shortestShift, open) = (InterventionScales.For(series.Grid.Interval).ShortestShift, series.OpenEvents());
        var adjustment = new PriorAdjustment(open, CovariateEffects.Fit(open).Adjusted());
        return
            adjustment.Interventions is [.., { IsOngoing: true, IsExpected: false } last]
            && last.Days.Length < shortestShift
            ? new UnsettledLevel(series.Grid.LocalAt(series.Days()[last.Days.Start].Start).Date, last.Factor)
            : null;
    }
}
