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
        FollowsLocalClock = FollowLocalClock(interval, Zone);
        Origin = FollowsLocalClock ? start : Zone.AtLeniently(start).ToInstant().InUtc().LocalDateTime;
    }

    /// <summary>The length of a step.</summary>
    public GridInterval Interval { get; }

    /// <summary>The zone that gives local time.</summary>
    public DateTimeZone Zone { get; }

    /// <summary>
    /// Whether steps follow the local clock: as <see cref="GridInterval.FollowsLocalClock"/> says, and for hours in a
    /// zone whose clocks change by half an hour, where elapsed hours would start at half past for half the year.
    /// </summary>
    public bool FollowsLocalClock { get; }

    /// <summary>The number of step 0, on a count that all grids of one interval share.</summary>
    internal long StepsSinceEpoch => Interval.StepsBetween(new LocalDateTime(1700, 1, 1, 0, 0), Origin);

    /// <summary>Step 0 on the clock that the steps follow: local time, or else UTC.</summary>
    private LocalDateTime Origin { get; init; }

    /// <summary>Creates a grid whose step 0 is at an instant.</summary>
    public static TimeGrid From(Instant start, GridInterval interval, DateTimeZone zone)
    {
        var grid = new TimeGrid(start.InZone(zone).LocalDateTime, interval, zone);
        return grid.FollowsLocalClock ? grid : grid with { Origin = start.InUtc().LocalDateTime };
    }

    /// <summary>
    /// Creates the grid whose step 0 holds an instant. Its steps start on the hour, at midnight, on Monday or on the
    /// first of a month.
    /// </summary>
    public static TimeGrid Holding(Instant instant, GridInterval interval, DateTimeZone zone)
    {
        var time = instant.InZone(zone);
        var past = interval.IsSubDaily ? time.TickOfDay % (interval.Minutes * NodaConstants.TicksPerMinute) : 0;
        var start =
            interval.Months > 0
                ? new LocalDateTime(time.Year, time.Month - ((time.Month - 1) % interval.Months), 1, 0, 0)
            : interval == GridInterval.Week
                ? time.Date.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday)).AtMidnight()
            : interval == GridInterval.Day ? time.Date.AtMidnight()
            : time.LocalDateTime.PlusTicks(-past);
        return FollowLocalClock(interval, zone)
            ? new TimeGrid(start, interval, zone)
            : From(instant - Duration.FromTicks(past), interval, zone);
    }

    /// <summary>
    /// The grid of another interval whose step 0 holds this one's, as <see cref="Holding"/> makes it.
    /// </summary>
    public TimeGrid Coarsened(GridInterval interval) =>
        interval == Interval ? this : Holding(InstantAt(0), interval, Zone);

    /// <summary>The same steps, numbered from another. It may be negative.</summary>
    public TimeGrid StartingAt(int step) => this with { Origin = Interval.Advance(Origin, step) };

    /// <summary>The first step that does not start before an instant. It is negative well before the start.</summary>
    public int FirstStepFrom(Instant instant)
    {
        var clock = instant.InZone(FollowsLocalClock ? Zone : DateTimeZone.Utc).LocalDateTime;
        var step = (int)Math.Clamp(Interval.StepsBetween(Origin, clock), int.MinValue / 2, int.MaxValue / 2) - 1;
        while (InstantAt(step) < instant)
        {
            step++;
        }

        return step;
    }

    /// <summary>The instant at which a step starts.</summary>
    public Instant InstantAt(int step)
    {
        var clock = Interval.Advance(Origin, step);
        return (FollowsLocalClock ? Zone.AtLeniently(clock) : clock.InUtc()).ToInstant();
    }

    /// <summary>The local time at which a step starts.</summary>
    public LocalDateTime LocalAt(int step)
    {
        var clock = Interval.Advance(Origin, step);
        return FollowsLocalClock || Zone == DateTimeZone.Utc ? clock : clock.InUtc().WithZone(Zone).LocalDateTime;
    }

    /// <summary>The step that starts at an instant, or null if none does. It is negative before the start.</summary>
    public int? StepAt(Instant instant)
    {
        var clock = instant.InZone(FollowsLocalClock ? Zone : DateTimeZone.Utc).LocalDateTime;
        var step = Interval.StepsBetween(Origin, clock);
        return Math.Abs(step) < int.MaxValue && InstantAt((int)step) == instant ? (int)step : null;
    }

    /// <summary>Whether another grid has the same steps, whichever of them it starts at.</summary>
    public bool IsAlignedWith(TimeGrid other) => other.Interval == Interval && other.StepAt(InstantAt(0)) is not null;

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

    private static bool FollowLocalClock(GridInterval interval, DateTimeZone zone)
    {
        int OffsetIn(int month) => zone.GetUtcOffset(Instant.FromUtc(2025, month, 1, 0, 0)).Seconds;
        return interval.FollowsLocalClock
            || (interval == GridInterval.Hour && (OffsetIn(1) - OffsetIn(7)) % NodaConstants.SecondsPerHour != 0);
    }
}
