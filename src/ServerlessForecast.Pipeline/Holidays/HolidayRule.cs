using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Holidays;

/// <summary>What becomes of a holiday that falls on a Saturday, or on a Sunday.</summary>
internal enum Shift
{
    None,

    /// <summary>The next free weekday is a holiday too.</summary>
    Added,

    /// <summary>The next free weekday is the holiday instead.</summary>
    Moved,
}

/// <summary>A public holiday of some regions, in some years.</summary>
/// <param name="Regions">Their codes within the country, with spaces between.</param>
/// <param name="DateIn">Its date in a year.</param>
internal sealed record HolidayRule(
    string Name,
    string Regions,
    Func<int, LocalDate> DateIn,
    Shift Saturday = Shift.None,
    Shift Sunday = Shift.None
)
{
    public int From { get; init; }

    public int Until { get; init; } = int.MaxValue;

    /// <summary>A day that was declared once.</summary>
    public static HolidayRule Once(string name, string regions, LocalDate date) =>
        new(name, regions, _ => date) { From = date.Year, Until = date.Year };

    /// <summary>The holidays that some rules give a region in a year, and then their substitutes.</summary>
    public static IEnumerable<Holiday> Apply(IEnumerable<HolidayRule> rules, string region, int year)
    {
        var days = rules
            .Where(rule => rule.Regions.Split(' ').Contains(region) && rule.From <= year && year <= rule.Until)
            .Select(rule => (rule.Name, Date: rule.DateIn(year), Shift: rule.ShiftOn(rule.DateIn(year))))
            .OrderBy(day => day.Date)
            .ToList();
        var holidays = days.Where(day => day.Shift != Shift.Moved)
            .Select(day => new Holiday(day.Date, day.Name))
            .ToList();
        foreach (var (name, date, _) in days.Where(day => day.Shift != Shift.None))
        {
            var free = date.Next(IsoDayOfWeek.Monday);
            while (holidays.Exists(holiday => holiday.Date == free))
            {
                free = free.PlusDays(1);
            }

            holidays.Add(Substitute(free, name));
        }

        return holidays;
    }

    /// <summary>It has a name of its own, because a long weekend is not the feast itself.</summary>
    public static Holiday Substitute(LocalDate date, string name) => new(date, $"{name} (observed)");

    /// <summary>The same rule, but for years in which another date was proclaimed.</summary>
    public HolidayRule But(params LocalDate[] dates) =>
        this with
        {
            DateIn = year => dates.Where(date => date.Year == year).DefaultIfEmpty(DateIn(year)).Single(),
        };

    private Shift ShiftOn(LocalDate date) =>
        date.DayOfWeek switch
        {
            IsoDayOfWeek.Saturday => Saturday,
            IsoDayOfWeek.Sunday => Sunday,
            _ => Shift.None,
        };
}
