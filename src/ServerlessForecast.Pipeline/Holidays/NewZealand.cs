using NodaTime;
using PublicHoliday;
using static ServerlessForecast.Pipeline.Holidays.Shift;
using static ServerlessForecast.Pipeline.Holidays.YearlyDate;

namespace ServerlessForecast.Pipeline.Holidays;

/// <summary>The national holidays, and the anniversary days of the regions that bear an old province's name.</summary>
internal static class NewZealand
{
    /// <summary>The first code is empty, for the whole country.</summary>
    public const string Regions = " AUK BOP CAN CIT GIS HKB MBH MWT NSN NTL OTA STL TAS TKI WGN WKO WTC";

    public static IReadOnlyList<HolidayRule> Rules { get; } =
    [
        new("New Year", Regions, On(1, 1), Added, Added),
        new("Day After New Year", Regions, On(1, 2), Added, Added),
        new("Waitangi Day", Regions, On(2, 6)) { Until = 2013 },
        new("Waitangi Day", Regions, On(2, 6), Added, Added) { From = 2014 },
        new("Good Friday", Regions, Easter(-2)),
        new("Easter Monday", Regions, Easter(1)),
        new("ANZAC Day", Regions, On(4, 25)) { Until = 2013 },
        new("ANZAC Day", Regions, On(4, 25), Added, Added) { From = 2014 },
        new("Sovereign's Birthday", Regions, Monday(1, 6)),
        new("Matariki", Regions, Matariki) { From = 2022, Until = 2052 },
        HolidayRule.Once("Queen Elizabeth II Memorial Day", Regions, new(2022, 9, 26)),
        new("Labour Day", Regions, Monday(4, 10)),
        new("Christmas Day", Regions, On(12, 25), Added, Added),
        new("Boxing Day", Regions, On(12, 26), Added, Added),
        new("Wellington Anniversary", "WGN", MondayNearest(1, 22)),
        new("Auckland Anniversary", "AUK NTL", MondayNearest(1, 29)),
        new("Nelson Anniversary", "NSN", MondayNearest(2, 1)),
        new("Taranaki Anniversary", "TKI", Monday(2, 3)),
        new("Otago Anniversary", "OTA", year =>
            MondayNearest(3, 23)(year) is var day && day == Easter(1)(year) ? day.PlusDays(1) : day
        ),
        new("Southland Anniversary", "STL", MondayNearest(1, 17)) { Until = 2011 },
        new("Southland Anniversary", "STL", Easter(2)) { From = 2012 },
        new("Hawke's Bay Anniversary", "HKB", OnOrAfter(10, 19, IsoDayOfWeek.Friday)),
        new("Marlborough Anniversary", "MBH", OnOrAfter(10, 29)),
        new("Canterbury Anniversary", "CAN", OnOrAfter(11, 11, IsoDayOfWeek.Friday)),
        new("Chatham Islands Anniversary", "CIT", MondayNearest(11, 30)),
        new("West Coast Anniversary", "WTC", MondayNearest(12, 1)),
    ];

    /// <summary>It follows the moon, and the law lists its dates up to 2052. The library lacks only 2035.</summary>
    private static LocalDate Matariki(int year) =>
        NewZealandPublicHoliday.Matariki(year) is { } date ? LocalDate.FromDateTime(date) : new(year, 6, 29);
}
