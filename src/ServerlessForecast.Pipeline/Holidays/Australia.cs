using NodaTime;
using static ServerlessForecast.Pipeline.Holidays.HolidayRule;
using static ServerlessForecast.Pipeline.Holidays.Shift;
using static ServerlessForecast.Pipeline.Holidays.YearlyDate;

namespace ServerlessForecast.Pipeline.Holidays;

/// <summary>
/// The whole-day holidays of the states and territories, of which the library lacks many. Years before 2010 follow the
/// rules of that year.
/// </summary>
internal static class Australia
{
    public const string States = "ACT NSW NT QLD SA TAS VIC WA";

    /// <summary>One name for the Queen's and the King's, since a holiday's effect is learnt by its name.</summary>
    private const string Birthday = "Sovereign's Birthday";

    public static IReadOnlyList<HolidayRule> Rules { get; } =
    [
        NewYear("NSW QLD VIC WA", Added, Added),
        NewYear("TAS", Moved, Moved),
        NewYear("ACT NT", Moved, Moved) with
        {
            Until = 2016,
        },
        NewYear("ACT NT", Added, Added) with
        {
            From = 2017,
        },
        NewYear("SA", Moved, Added) with
        {
            Until = 2023,
        },
        NewYear("SA", Added, Added) with
        {
            From = 2024,
        },
        AustraliaDay("ACT NSW NT QLD TAS VIC WA", Moved),
        AustraliaDay("SA", Added) with
        {
            Until = 2023,
        },
        AustraliaDay("SA", Moved) with
        {
            From = 2024,
        },
        new("Labour Day", "WA", Monday(1, 3)),
        new("Labour Day", "VIC", Monday(2, 3)),
        new("Eight Hours Day", "TAS", Monday(2, 3)),
        new("Canberra Day", "ACT", Monday(2, 3)),
        new("Adelaide Cup Day", "SA", Monday(2, 3)),
        new("Good Friday", States, Easter(-2)),
        new("Easter Saturday", "ACT NSW NT QLD SA VIC", Easter(-1)),
        EasterSunday("NSW", from: 2011),
        EasterSunday("ACT VIC", from: 2016),
        EasterSunday("QLD", from: 2017),
        EasterSunday("WA", from: 2022),
        EasterSunday("NT SA", from: 2024),
        new("Easter Monday", States, Easter(1)),
        new("Easter Tuesday", "TAS", Easter(2)) { Until = 2010 },
        AnzacDay("WA", Added, Added),
        AnzacDay("ACT NT QLD", None, Moved),
        AnzacDay("NSW SA TAS VIC", None, None),
        AnzacDay("SA", None, Added) with
        {
            Until = 2023,
        },
        AnzacDay("NSW", None, Added) with
        {
            Until = 2010,
        },
        AnzacDay("NSW", Added, Added) with
        {
            From = 2026,
            Until = 2027,
        },
        Once("ANZAC Day (observed)", "WA", new(2011, 4, 26)),
        Once("ANZAC Day (observed)", "ACT", new(2020, 4, 27)),
        Once("ANZAC Day", "ACT", new(2021, 4, 25)),
        Once("ANZAC Day (observed)", "ACT", new(2026, 4, 27)),
        new("May Day", "NT", Monday(1, 5)),
        new HolidayRule("Labour Day", "QLD", Monday(1, 5)).But(new(2013, 10, 7), new(2014, 10, 6), new(2015, 10, 5)),
        new("Reconciliation Day", "ACT", OnOrAfter(5, 27)) { From = 2018 },
        new("Western Australia Day", "WA", Monday(1, 6)),
        new(Birthday, "ACT NSW NT SA TAS VIC", Monday(2, 6)),
        new HolidayRule(Birthday, "QLD", Monday(2, 6)) { Until = 2015 }.But(new LocalDate(2012, 10, 1)),
        new(Birthday, "QLD", Monday(1, 10)) { From = 2016 },
        new HolidayRule(Birthday, "WA", OnOrAfter(9, 24)).But(new(2011, 10, 28), new(2012, 10, 1), new(2024, 9, 23)),
        Once("Queen's Diamond Jubilee", "QLD", new(2012, 6, 11)),
        new("Picnic Day", "NT", Monday(1, 8)),
        new HolidayRule("Royal Queensland Show", "QLD", OnOrAfter(8, 10, IsoDayOfWeek.Wednesday)).But(
            new(2020, 8, 14),
            new(2021, 10, 29)
        ),
        Once("National Day of Mourning", States, new(2022, 9, 22)),
        new HolidayRule("Family and Community Day", "ACT", OnOrAfter(9, 24)) { From = 2010, Until = 2017 }.But(
            new(2010, 9, 26),
            new(2011, 10, 10),
            new(2012, 10, 8)
        ),
        new HolidayRule("Grand Final Friday", "VIC", OnOrAfter(9, 24, IsoDayOfWeek.Friday)) { From = 2015 }.But(
            new(2015, 10, 2),
            new(2020, 10, 23),
            new(2022, 9, 23)
        ),
        new("Labour Day", "ACT NSW SA", Monday(1, 10)),
        new("Melbourne Cup", "VIC", OnOrAfter(11, 1, IsoDayOfWeek.Tuesday)),
        Christmas("NSW QLD TAS WA", Added, Added),
        Christmas("ACT NT", Moved, Moved) with
        {
            Until = 2015,
        },
        Christmas("ACT NT", Added, Added) with
        {
            From = 2016,
        },
        Christmas("VIC", Moved, Moved) with
        {
            Until = 2018,
        },
        Christmas("VIC", Added, Added) with
        {
            From = 2019,
        },
        Christmas("SA", Moved, Added) with
        {
            Until = 2023,
        },
        Christmas("SA", Added, Added) with
        {
            From = 2024,
        },
        BoxingDay("VIC WA", Added, Added),
        BoxingDay("TAS", Moved, Moved),
        BoxingDay("NSW", None, None) with
        {
            Until = 2010,
        },
        BoxingDay("ACT QLD", Moved, Moved) with
        {
            Until = 2010,
        },
        BoxingDay("ACT NSW QLD", Added, Added) with
        {
            From = 2011,
        },
        BoxingDay("NT", Moved, Moved) with
        {
            Until = 2022,
        },
        BoxingDay("NT", Added, Added) with
        {
            From = 2023,
        },
        BoxingDay("SA", Moved, Added) with
        {
            Until = 2023,
        },
        BoxingDay("SA", Added, Added) with
        {
            From = 2024,
        },
    ];

    private static HolidayRule NewYear(string states, Shift saturday, Shift sunday) =>
        new("New Year", states, On(1, 1), saturday, sunday);

    private static HolidayRule AustraliaDay(string states, Shift sunday) =>
        new("Australia Day", states, On(1, 26), Moved, sunday);

    private static HolidayRule EasterSunday(string states, int from) =>
        new("Easter Sunday", states, Easter(0)) { From = from };

    private static HolidayRule AnzacDay(string states, Shift saturday, Shift sunday) =>
        new("ANZAC Day", states, On(4, 25), saturday, sunday);

    private static HolidayRule Christmas(string states, Shift saturday, Shift sunday) =>
        new("Christmas Day", states, On(12, 25), saturday, sunday);

    private static HolidayRule BoxingDay(string states, Shift saturday, Shift sunday) =>
        new("Boxing Day", states, On(12, 26), saturday, sunday);
}
