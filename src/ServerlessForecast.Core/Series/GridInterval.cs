using NodaTime;

namespace ServerlessForecast.Core.Series;

/// <summary>The length of one step of a series: a whole part of a day, a day, a week, a month or a quarter.</summary>
public sealed record GridInterval
{
    private const int MinutesPerDay = NodaConstants.MinutesPerDay;
    private const int MinutesPerWeek = 7 * MinutesPerDay;

    private GridInterval(int minutes, int months) => (Minutes, Months) = (minutes, months);

    /// <summary>One hour.</summary>
    public static GridInterval Hour { get; } = new(60, 0);

    /// <summary>One calendar day.</summary>
    public static GridInterval Day { get; } = new(MinutesPerDay, 0);

    /// <summary>Seven calendar days.</summary>
    public static GridInterval Week { get; } = new(MinutesPerWeek, 0);

    /// <summary>One calendar month.</summary>
    public static GridInterval Month { get; } = new(0, 1);

    /// <summary>Every supported interval, longest first.</summary>
    public static IReadOnlyList<GridInterval> All { get; } =
    [
        new(0, 3),
        Month,
        Week,
        Day,
        .. new[] { 720, 480, 360, 240, 180, 120, 60, 30, 20, 15, 12, 10, 6, 5, 4, 3, 2, 1 }.Select(
            minutes => new GridInterval(minutes, 0)
        ),
    ];

    /// <summary>The length in minutes, or 0 for an interval of months.</summary>
    public int Minutes { get; }

    /// <summary>The length in months, or 0 for an interval of minutes.</summary>
    public int Months { get; }

    /// <summary>Whether a day holds several steps.</summary>
    public bool IsSubDaily => Months == 0 && Minutes < MinutesPerDay;

    /// <summary>
    /// Whether steps follow the local clock. Steps of up to an hour follow elapsed time instead, so that a day
    /// with a clock change has fewer or more of them.
    /// </summary>
    public bool FollowsLocalClock => Months > 0 || Minutes > 60;

    /// <summary>Whether the season is the week, as it is on grids up to a day.</summary>
    public bool HasWeeklySeason => Months == 0 && Minutes <= MinutesPerDay;

    /// <summary>The steps in an average day.</summary>
    public double StepsPerDay => Months > 0 ? 12 / 365.25 / Months : (double)MinutesPerDay / Minutes;

    /// <summary>The steps in an average year.</summary>
    internal double StepsPerYear => 365.25 * StepsPerDay;

    /// <summary>The steps in the full seasonal cycle: a week on grids up to a day, and otherwise a year.</summary>
    public int Season =>
        Months > 0 ? 12 / Months
        : Minutes == MinutesPerWeek ? 52
        : MinutesPerWeek / Minutes;

    /// <summary>The steps in the shortest seasonal cycle: a day on sub-daily grids, and otherwise a season.</summary>
    public int ShortSeason => IsSubDaily ? MinutesPerDay / Minutes : Season;

    /// <summary>
    /// Finds an interval by its ISO 8601 name, such as <c>PT15M</c>, or a short one such as <c>1h</c>.
    /// </summary>
    /// <exception cref="FormatException">No supported interval has that name.</exception>
    public static GridInterval Parse(string text) =>
        All.FirstOrDefault(interval => interval.Names().Contains(text, StringComparer.OrdinalIgnoreCase))
        ?? throw new FormatException($"'{text}' is not one of the intervals {string.Join(", ", All)}.");

    /// <summary>Whether each step of another interval is a whole number of steps of this one.</summary>
    public bool Divides(GridInterval coarse) =>
        coarse.Months > 0
            ? HasWeeklySeason || (Months > 0 && coarse.Months % Months == 0)
            : Minutes > 0 && coarse.Minutes % Minutes == 0;

    /// <summary>The time that lies a number of steps after another, on the same clock.</summary>
    public LocalDateTime Advance(LocalDateTime time, int steps) =>
        Months > 0 ? time.PlusMonths(steps * Months) : time.PlusMinutes((long)steps * Minutes);

    /// <summary>The whole steps from one time to another on the same clock, rounded towards zero.</summary>
    public long StepsBetween(LocalDateTime from, LocalDateTime to) =>
        Months > 0
            ? ((12L * (to.Year - from.Year)) + to.Month - from.Month) / Months
            : (to.ToDateTimeUnspecified() - from.ToDateTimeUnspecified()).Ticks / (Minutes * TimeSpan.TicksPerMinute);

    /// <summary>The ISO 8601 name.</summary>
    public override string ToString() =>
        Months > 0 ? $"P{Months}M"
        : !IsSubDaily ? $"P{Minutes / MinutesPerDay}D"
        : Minutes % 60 == 0 ? $"PT{Minutes / 60}H"
        : $"PT{Minutes}M";

    private string[] Names() =>
        Months > 0 ? [ToString(), $"{Months}mo", Months == 1 ? "month" : "quarter"]
        : this == Week ? [ToString(), "P1W", "1w", "week"]
        : this == Day ? [ToString(), "1d", "24h", "day"]
        : this == Hour ? [ToString(), "1h", "60min", "hour"]
        : [ToString(), Minutes > 60 ? $"{Minutes / 60}h" : $"{Minutes}min"];
}
