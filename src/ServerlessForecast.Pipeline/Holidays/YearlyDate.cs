using NodaTime;
using PublicHoliday;

namespace ServerlessForecast.Pipeline.Holidays;

/// <summary>The ways in which a law fixes a holiday's date in each year.</summary>
internal static class YearlyDate
{
    public static Func<int, LocalDate> On(int month, int day) => year => new(year, month, day);

    /// <summary>The first such weekday on or after a date.</summary>
    public static Func<int, LocalDate> OnOrAfter(int month, int day, IsoDayOfWeek weekday = IsoDayOfWeek.Monday) =>
        year => new LocalDate(year, month, day).With(DateAdjusters.NextOrSame(weekday));

    public static Func<int, LocalDate> Monday(int nth, int month) => OnOrAfter(month, (7 * nth) - 6);

    public static Func<int, LocalDate> MondayNearest(int month, int day) =>
        year => new LocalDate(year, month, day).PlusDays(-3).With(DateAdjusters.NextOrSame(IsoDayOfWeek.Monday));

    /// <param name="days">After Easter Sunday.</param>
    public static Func<int, LocalDate> Easter(int days) =>
        year => LocalDate.FromDateTime(UKBankHoliday.GoodFriday(year)).PlusDays(2 + days);
}
