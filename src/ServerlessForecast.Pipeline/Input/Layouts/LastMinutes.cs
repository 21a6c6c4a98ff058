using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Recognises steps that are stamped with their last minute or second, as 00:14 or 00:14:59.</summary>
internal static class LastMinutes
{
    /// <summary>A step that lost its last readings is stamped earlier, so not every row need fit.</summary>
    private const double LeastShare = 0.8;

    /// <param name="times">Distinct.</param>
    /// <returns>The minutes in a step, up to a day's. Null if the times are not of this kind.</returns>
    public static int? Step(LocalDateTime[] times)
    {
        // A logger that is a few seconds early varies in how many.
        LocalDateTime[] ends =
        [
            .. times
                .Where(time => time.Minute % 5 == 4 && time.Second is 0 or 59)
                .Select(time => time.PlusSeconds(60 - time.Second)),
        ];
        if (ends.Length < Math.Max(2, LeastShare * times.Length))
        {
            return null;
        }

        var interval = GridInference.Interval(ends);
        var minutes = interval.IsSubDaily ? interval.Minutes : GridInterval.Day.Minutes;
        return ends.Count(end => MinuteOfDay(end) % minutes == 0) >= LeastShare * times.Length ? minutes : null;
    }

    public static LocalDateTime Start(LocalDateTime time, int minutes) =>
        time.Date.AtMidnight().PlusMinutes(MinuteOfDay(time) / minutes * minutes);

    private static int MinuteOfDay(LocalDateTime time) => (60 * time.Hour) + time.Minute;
}
