using NodaTime;

namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>A way in which a special day comes round.</summary>
/// <param name="Key">Equal for the dates that the rule takes as the same day; null where it has nothing to say.</param>
/// <param name="PriorOdds">That any one of its days is special.</param>
/// <param name="ReplacesWeekday">Whether such a day has its volume whatever weekday it falls on.</param>
internal sealed record DateRule(Func<LocalDate, int?> Key, double PriorOdds, bool ReplacesWeekday = false)
{
    // Prior odds. They fall as a rule offers more days, or stranger ones, so that its many tries find few by chance.
    private const double DateOdds = 0.02;
    private const double EasterOdds = 0.2;
    private const double MovableOdds = 0.01;
    private const double PaydayOdds = 0.01;
    private const double AdjacentOdds = 0.002;

    public static IReadOnlyList<DateRule> All { get; } =
    [
        new(ByDate, DateOdds),
        new(ByDate, DateOdds, ReplacesWeekday: true),
        new(date => FromEaster(date, -3, 1), EasterOdds),
        // From Carnival to Corpus Christi.
        new(date => FromEaster(date, -50, 61), MovableOdds),
        new(NthWeekday, MovableOdds),
        new(LastWeekday, MovableOdds),
        // Days that hang on such a day, as the Friday after a fourth Thursday does.
        .. from days in new[] { -2, -1, 1, 2 }
        from key in new[] { NthWeekday, LastWeekday }
        select new DateRule(date => key(date.PlusDays(days)), AdjacentOdds),
        // Paydays.
        new(date => date.PlusDays(1).Day == 1 ? 0 : date.Day, PaydayOdds),
    ];

    /// <summary>Western Easter, by the anonymous Gregorian algorithm (Meeus 1991, chapter 8).</summary>
    public static LocalDate Easter(int year)
    {
        var (golden, century, rest) = (year % 19, year / 100, year % 100);
        var lunar = (century - ((century + 8) / 25) + 1) / 3;
        var moon = ((19 * golden) + century - (century / 4) - lunar + 15) % 30;
        var weekday = (32 + (2 * (century % 4)) + (2 * (rest / 4)) - moon - (rest % 4)) % 7;
        var late = (golden + (11 * moon) + (22 * weekday)) / 451;
        return new LocalDate(year, 3, 22).PlusDays(moon + weekday - (7 * late));
    }

    private static int? ByDate(LocalDate date) => (32 * date.Month) + date.Day;

    private static int? FromEaster(LocalDate date, int first, int last) =>
        date.Month <= 6 && date.DayOfYear - Easter(date.Year).DayOfYear is var days && days >= first && days <= last
            ? days
            : null;

    private static int? NthWeekday(LocalDate date) =>
        date.Day > 28 ? null : (100 * date.Month) + (10 * ((date.Day - 1) / 7)) + (int)date.DayOfWeek;

    private static int? LastWeekday(LocalDate date) =>
        date.PlusDays(7).Month == date.Month ? null : (10 * date.Month) + (int)date.DayOfWeek;
}
