using System.Globalization;
using MathNet.Numerics;
using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Text;

/// <summary>Numbers, times and lengths of time as a reader would say them.</summary>
internal static class Wording
{
    public const string None = "–";

    /// <summary>Whole above 10, since a fraction of a boat is then noise.</summary>
    public static string Count(double? count) => count is { } known ? Format(known, known >= 10 ? "N0" : "0.#") : None;

    /// <summary>To three digits, since more would claim too much for a forecast.</summary>
    public static double Rough(double count) =>
        count < 1000 ? count : Precision.Round(count, 2 - (int)Math.Log10(count));

    public static string Percent(double? share) =>
        share switch
        {
            null => None,
            > 0 and < 0.005 => "under 1%",
            _ => Format(share.Value, "0%"),
        };

    /// <summary>Three or four significant digits.</summary>
    public static string Score(double? score) =>
        score is { } value
            ? Format(
                value,
                value >= 100 ? "N0"
                    : value >= 10 ? "0.0"
                    : "0.000"
            )
            : None;

    public static string Date(LocalDate date) => Format(date, "d MMM yyyy");

    /// <summary>Such as "2025", or "2025–26" for a year that does not start in January.</summary>
    public static string Year(DateOnly start) =>
        start.Month == 1 ? $"{start.Year}" : $"{start.Year}–{(start.Year + 1) % 100:00}";

    /// <summary>Such as "from 20:00 to 05:00 and on Sunday", or null if no recurrence has that state.</summary>
    public static string? Times(IEnumerable<Recurrence> recurrences, StepState state) =>
        recurrences.Where(each => each.State == state).Select(each => each.When).ToList() is { Count: > 0 } times
            ? string.Join(" and ", times)
            : null;

    /// <summary>The local time at which a step starts, as exactly as the grid warrants.</summary>
    public static string Time(TimeGrid grid, int step) =>
        Format(
            grid.LocalAt(step),
            grid.Interval.IsSubDaily ? "ddd d MMM yyyy, HH:mm"
                : grid.Interval.Months > 0 ? "MMM yyyy"
                : "ddd d MMM yyyy"
        );

    /// <summary>Such as "hour" or "15 minutes", to follow "per" or "the".</summary>
    public static string Step(GridInterval interval, int steps = 1) =>
        Span(interval, steps) is ['1', ' ', .. var unit] ? unit : Span(interval, steps);

    /// <summary>Such as "12 hours" or "1 week", in the longest unit that fits exactly.</summary>
    public static string Span(GridInterval interval, int steps) =>
        ((long)steps * interval.Months, (long)steps * interval.Minutes) switch
        {
            ( > 0 and var months, _) => Plural(months, "month"),
            (_, var minutes) when minutes % NodaConstants.MinutesPerWeek == 0 => Plural(
                minutes / NodaConstants.MinutesPerWeek,
                "week"
            ),
            (_, var minutes) when minutes % NodaConstants.MinutesPerDay == 0 => Plural(
                minutes / NodaConstants.MinutesPerDay,
                "day"
            ),
            (_, var minutes) when minutes % 60 == 0 => Plural(minutes / 60, "hour"),
            (_, var minutes) => Plural(minutes, "minute"),
        };

    public static string Plural(long count, string noun) => $"{Format(count, "N0")} {noun}{(count == 1 ? "" : "s")}";

    public static string Format(IFormattable value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture);
}
