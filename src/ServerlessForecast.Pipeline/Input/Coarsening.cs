using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>
/// Sums counts to longer steps, which start on the hour, at midnight, on Monday or on the first of a month.
/// </summary>
internal static class Coarsening
{
    /// <summary>Whether each step of one interval lies within a step of the other.</summary>
    public static bool Fits(GridInterval fine, GridInterval coarse) =>
        coarse.Months > 0
            ? fine.HasWeeklySeason || (fine.Months > 0 && coarse.Months % fine.Months == 0)
            : fine.Minutes > 0 && coarse.Minutes % fine.Minutes == 0;

    /// <summary>The start of the step that holds a time.</summary>
    public static Instant StartOf(ZonedDateTime time, GridInterval interval)
    {
        var past = Duration.FromTicks(
            interval.IsSubDaily ? time.TickOfDay % (interval.Minutes * NodaConstants.TicksPerMinute) : time.TickOfDay
        );
        if (!interval.FollowsLocalClock)
        {
            return time.ToInstant() - past;
        }

        var start =
            interval.Months > 0
                ? new LocalDateTime(time.Year, time.Month - ((time.Month - 1) % interval.Months), 1, 0, 0)
            : interval == GridInterval.Week
                ? time.Date.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday)).AtMidnight()
            : time.LocalDateTime.PlusTicks(-past.BclCompatibleTicks);
        return time.Zone.AtLeniently(start).ToInstant();
    }

    /// <summary>A step with a missing part is missing, and so is one that the series only starts or ends in.</summary>
    public static IEnumerable<Reading> Sum(CountSeries series, GridInterval interval)
    {
        Instant Start(int step) => StartOf(series.Grid.InstantAt(step).InZone(series.Grid.Zone), interval);
        return Stretch
            .Split(series.Length, Start)
            .Select(steps => new Reading(
                Start(steps.Start),
                Start(steps.Start - 1) == Start(steps.Start)
                || Start(steps.End) == Start(steps.Start)
                || steps.Steps().Any(step => series[step] is null)
                    ? null
                    : steps.Steps().Sum(step => series[step])
            ));
    }
}
