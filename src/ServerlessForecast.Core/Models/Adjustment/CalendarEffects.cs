using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>The effect of each named holiday, of the days beside it, and of the <see cref="SpecialDates"/>.</summary>
internal sealed class CalendarEffects
{
    /// <summary>
    /// Some listed holidays are working days for most people, so a holiday starts as this much of one.
    /// </summary>
    public const double WorkedShare = 0.3;

    /// <summary>With no day to measure it by, days are taken to differ by a tenth.</summary>
    private const double DefaultDayVariance = 0.01;

    /// <summary>That of the prior of 1 ± 0.5 in <see cref="Replaced"/>.</summary>
    private const double SlopePrecision = 4.0;

    private readonly Volumes volumes;
    private readonly HolidayCalendar holidays;
    private readonly double dayOff;
    private readonly SpecialDates special;
    private readonly PooledEffects<HolidayDay> named;
    private readonly Dictionary<int, PooledEffects<string>> beside;

    public CalendarEffects(Volumes volumes, HolidayCalendar holidays)
    {
        (this.volumes, this.holidays) = (volumes, holidays);
        double Usual(Func<IsoDayOfWeek, bool> holds) =>
            Enumerable.Range(0, 7).Where(day => holds(volumes.First.PlusDays(day).DayOfWeek)).Average(volumes.SeasonOn);
        dayOff = double.Lerp(
            Usual(day => day >= IsoDayOfWeek.Saturday),
            Usual(day => day < IsoDayOfWeek.Saturday),
            WorkedShare
        );

        var days = volumes.Length > 365 || !holidays.IsEmpty ? DayResidual.Of(volumes, holidays) : [];
        special = new SpecialDates([.. days.Where(day => !IsNamed(day.Date))]);
        DayResidual[] left =
        [
            .. days.Where(day => !holidays.IsEmpty && (IsNamed(day.Date) || special.On(day.Date) is null)),
        ];

        // Before any is seen, holidays are taken to differ as much as ordinary days do, and the days beside them half
        // as much.
        var noise = left.Length == 0 ? DefaultDayVariance : left.Min(day => day.Variance);
        var byName = left.Where(day => holidays.On(day.Date) is not null)
            .GroupBy(day => holidays.On(day.Date)!)
            .ToList();
        var replaced = Replaced(byName);
        named = new(byName, new DayEffect(replaced * Math.Log(dayOff), noise, replaced));
        beside = new[] { -1, 1 }.ToDictionary(
            offset => offset,
            offset => new PooledEffects<string>(
                left.Where(day => holidays.On(day.Date) is null && holidays.On(day.Date.PlusDays(offset)) is not null)
                    .GroupBy(day => holidays.On(day.Date.PlusDays(offset))!.Name),
                new DayEffect(0, noise / 4)
            )
        );
    }

    /// <summary>
    /// The factor that a day has with no effect: its weekday's, or for a holiday that of a usual day off.
    /// </summary>
    public double WithoutEffect(int day) =>
        !holidays.IsEmpty && holidays.On(volumes.First.PlusDays(day)) is not null ? dayOff : volumes.SeasonOn(day);

    /// <summary>Null on an ordinary day.</summary>
    public DayEffect? On(int day) => On(volumes.First.PlusDays(day));

    private DayEffect? On(LocalDate date) =>
        (IsNamed(date) ? null : special.On(date))
        ?? (
            holidays.IsEmpty ? null
            : holidays.On(date) is { } holiday ? named.Of(holiday)
            : holidays.On(date.PlusDays(1)) is { } next ? beside[1].Of(next.Name)
            : holidays.On(date.PlusDays(-1)) is { } previous ? beside[-1].Of(previous.Name)
            : null
        );

    /// <summary>
    /// How far holidays lose their weekday's factor: a slope within each holiday, with a prior of 1 ± 0.5.
    /// </summary>
    private static double Replaced(IEnumerable<IEnumerable<DayResidual>> holidays)
    {
        var (product, square) = (SlopePrecision, SlopePrecision);
        foreach (var days in holidays)
        {
            var (log, weekday) = (days.Average(day => day.Log), days.Average(day => day.LogWeekday));
            product -= days.Sum(day => (day.Log - log) * (day.LogWeekday - weekday) / day.Variance);
            square += days.Sum(day => (day.LogWeekday - weekday) * (day.LogWeekday - weekday) / day.Variance);
        }

        return Math.Clamp(product / square, 0, 1);
    }

    /// <summary>Dates that were listed without a name may still differ among themselves.</summary>
    private bool IsNamed(LocalDate date) => !holidays.IsEmpty && holidays.On(date) is { Name: not Holiday.Unnamed };
}
