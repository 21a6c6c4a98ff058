using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Finds the grid on which a site's local times lie. Absent rows and a few strays do not mislead it.</summary>
internal static class GridInference
{
    /// <summary>
    /// The longest interval that nine in ten of the times lie on. Any but an hour or a day must also be seen between
    /// neighbours: three times if it is below an hour, since one stray time makes two short gaps.
    /// </summary>
    public static GridInterval Interval(IEnumerable<LocalDateTime> times)
    {
        LocalDateTime[] ordered = [.. times.Distinct().Order()];

        // The calendar's arithmetic is slow, so only months use it.
        var ticks = Array.ConvertAll(ordered, time => time.ToDateTimeUnspecified().Ticks);
        bool IsStep(int i, GridInterval interval) =>
            interval.Months == 0
                ? ticks[i] - ticks[i - 1] == interval.Minutes * TimeSpan.TicksPerMinute
                : ticks[i] - ticks[i - 1] > TimeSpan.TicksPerDay && interval.Advance(ordered[i - 1], 1) == ordered[i];
        bool IsSeen(GridInterval interval)
        {
            var needed = interval.FollowsLocalClock ? 1 : Math.Clamp(ordered.Length - 1, 1, 3);
            for (var i = 1; i < ordered.Length && needed > 0; i++)
            {
                needed -= IsStep(i, interval) ? 1 : 0;
            }

            return needed == 0
                || interval == GridInterval.Hour
                || (interval == GridInterval.Day && (ordered.Length > 1 || ordered[0].TimeOfDay == LocalTime.Midnight));
        }

        return GridInterval.All.FirstOrDefault(interval => IsSeen(interval) && ShareOn(ordered, interval) >= 0.9)
            ?? GridInterval.Hour;
    }

    /// <summary>Events fall anywhere: in bursts, off any grid, or on a few of all the minutes.</summary>
    public static bool AreOnAGrid(LocalDateTime[] times)
    {
        LocalDateTime[] minutes = [.. times.Select(NearMinute).Distinct()];
        var interval = Interval(minutes);
        if (interval.Minutes == 1)
        {
            // Most rows of a logger follow the one before, however long its outages or far its stray dates.
            Array.Sort(minutes);
            return 2 * minutes.Zip(minutes.Skip(1), interval.StepsBetween).Count(steps => steps == 1)
                    >= minutes.Length - 1
                && (minutes.Length > 1000 || 2 * minutes.Length > interval.StepsBetween(minutes[0], minutes[^1]))
                && times.Length < 1.1 * minutes.Length;
        }

        if (times.Length - minutes.Length > Math.Max(2, 0.01 * times.Length) && times.Length < 2 * minutes.Length)
        {
            return false;
        }

        // A stray row or two is a mistake to refuse. The sites of one file may be on several round grids.
        var strays = (1 - ShareOn(minutes, interval)) * minutes.Length;
        return strays < Math.Min(0.5 * minutes.Length, Math.Max(2.5, 0.1 * minutes.Length))
            ? times.Count(time => NearMinute(time).Second != 0) <= 0.1 * times.Length
            : minutes.Length > 20 && ShareOn(minutes, GridInterval.Parse("PT5M")) == 1;
    }

    /// <summary>The share of the times that lie on one grid of this interval.</summary>
    public static double ShareOn(IReadOnlyList<LocalDateTime> times, GridInterval interval) =>
        (double)UsualPhase(times, interval).Value / times.Count;

    /// <summary>A logger may write its row a few seconds early or late.</summary>
    public static LocalDateTime NearMinute(LocalDateTime time) =>
        time.PlusSeconds(
            time.Second <= 10 ? -time.Second
            : time.Second >= 50 ? 60 - time.Second
            : 0
        );

    /// <summary>The position of the first time that is off the grid of the others, or −1.</summary>
    public static int FirstStray(IReadOnlyList<LocalDateTime> times, GridInterval interval)
    {
        var usual = UsualPhase(times, interval).Key;
        return Enumerable.Range(0, times.Count).FirstOrDefault(i => Phase(times[i], interval) != usual, -1);
    }

    private static KeyValuePair<long, int> UsualPhase(IEnumerable<LocalDateTime> times, GridInterval interval) =>
        times.CountBy(time => Phase(time, interval)).MaxBy(each => each.Value);

    /// <summary>A number that is equal for times a whole number of intervals apart.</summary>
    public static long Phase(LocalDateTime time, GridInterval interval) =>
        interval.Months > 0
            ? (((time.Month % interval.Months * 32) + time.Day) * TimeSpan.TicksPerDay) + time.TickOfDay
            : time.ToDateTimeUnspecified().Ticks % (interval.Minutes * TimeSpan.TicksPerMinute);
}
