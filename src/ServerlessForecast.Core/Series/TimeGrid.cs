using NodaTime;

namespace ServerlessForecast.Core.Series;

/// <summary>Regular steps from a start, without end. Step 0 is the start.</summary>
public sealed record TimeGrid
{
    /// <summary>Creates a grid.</summary>
    /// <param name="start">
    /// The local time of step 0. A time that occurs twice means the first; use <see cref="From"/> for the second.
    /// </param>
    /// <param name="interval">The length of a step.</param>
    /// <param name="zone">The site's time zone. Without one, local time is UTC.</param>
    public TimeGrid(LocalDateTime start, GridInterval interval, DateTimeZone? zone = null)
    {
        Interval = interval;
        Zone = zone ?? DateTimeZone.Utc;
        Origin = interval.FollowsLocalClock ? start : Zone.AtLeniently(start).ToInstant().InUtc().LocalDateTime;
    }

    /// <summary>The length of a step.</summary>
    public GridInterval Interval { get; }

    /// <summary>The zone that gives local time.</summary>
    public DateTimeZone Zone { get; }

    /// <summary>Step 0 on the clock that the steps follow: local time, or else UTC.</summary>
    private LocalDateTime Origin { get; init; }

    /// <summary>Creates a grid whose step 0 is at an instant.</summary>
    public static TimeGrid From(Instant start, GridInterval interval, DateTimeZone zone)
    {
        var grid = new TimeGrid(start.InZone(zone).LocalDateTime, interval, zone);
        return interval.FollowsLocalClock ? grid : grid with { Origin = start.InUtc().LocalDateTime };
    }

    /// <summary>The instant at which a step starts.</summary>
    public Instant InstantAt(int step)
    {
        var clock = Interval.Advance(Origin, step);
        return (Interval.FollowsLocalClock ? Zone.AtLeniently(clock) : clock.InUtc()).ToInstant();
    }

    /// <summary>The local time at which a step starts.</summary>
    public LocalDateTime LocalAt(int step)
    {
        var clock = Interval.Advance(Origin, step);
        return Interval.FollowsLocalClock || Zone == DateTimeZone.Utc
            ? clock
            : clock.InUtc().WithZone(Zone).LocalDateTime;
    }

    /// <summary>The step that starts at an instant, or null if none does. It is negative before the start.</summary>
    public int? StepAt(Instant instant)
    {
        var clock = instant.InZone(Interval.FollowsLocalClock ? Zone : DateTimeZone.Utc).LocalDateTime;
        var step = Interval.StepsBetween(Origin, clock);
        return Math.Abs(step) < int.MaxValue && InstantAt((int)step) == instant ? (int)step : null;
    }

    /// <summary>
    /// A step's place in the season by local time, below <see cref="GridInterval.Season"/>. For hourly data it is
    /// the hour of the week, from midnight on Monday.
    /// </summary>
    public int SeasonPosition(int step)
    {
        var local = LocalAt(step);
        if (Interval.Months > 0)
        {
            return (local.Month - 1) / Interval.Months;
        }

        if (Interval == GridInterval.Week)
        {
            return Math.Min((local.DayOfYear - 1) / 7, Interval.Season - 1);
        }

        var minuteOfDay = (int)(local.TickOfDay / NodaConstants.TicksPerMinute);
        return ((((int)local.DayOfWeek - 1) * NodaConstants.MinutesPerDay) + minuteOfDay) / Interval.Minutes;
    }
}
