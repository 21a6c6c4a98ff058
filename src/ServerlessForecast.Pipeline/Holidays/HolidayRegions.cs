using NodaTime;
using PublicHoliday;
using Holiday = ServerlessForecast.Core.Series.Holiday;

namespace ServerlessForecast.Pipeline.Holidays;

/// <summary>Public holidays by ISO 3166 code.</summary>
internal static class HolidayRegions
{
    /// <summary>For each code, a year's holidays and then their substitutes.</summary>
    private static readonly Dictionary<string, Func<int, IEnumerable<Holiday>>> Calendars = new(
        [
            .. Countries().Select(country => Calendar(country.Key, year => Listed(country.Value(), year))),
            .. Parts<GermanPublicHoliday.States>("DE", state => new GermanPublicHoliday { State = state }),
            .. Parts<SwitzerlandPublicHoliday.Cantons>("CH", canton => new SwitzerlandPublicHoliday
            {
                Canton = canton,
            }),
            .. Parts("AU", Australia.States, (state, year) => HolidayRule.Apply(Australia.Rules, state, year)),
            .. Parts("NZ", NewZealand.Regions, (region, year) => HolidayRule.Apply(NewZealand.Rules, region, year)),
            .. Parts("CA", " AB BC MB NB NL NS NT NU ON PE QC SK YT", Canadian),
        ],
        StringComparer.OrdinalIgnoreCase
    );

    public static IEnumerable<string> Codes => Calendars.Keys.Order(StringComparer.Ordinal);

    public static bool Contains(string code) => Calendars.ContainsKey(code);

    /// <summary>
    /// The holidays of these years, each date once. A substitute can fall in the year before its holiday.
    /// </summary>
    public static IEnumerable<Holiday> Dates(string code, int firstYear, int lastYear) =>
        Enumerable
            .Range(firstYear, lastYear - firstYear + 1)
            .Concat([firstYear - 1, lastYear + 1])
            .SelectMany(Calendars[code])
            .Where(holiday => holiday.Date.Year >= firstYear && holiday.Date.Year <= lastYear)
            .DistinctBy(holiday => holiday.Date);

    /// <summary>The library's details cover other cantons too, hence the join.</summary>
    private static IEnumerable<Holiday> Listed(IPublicHolidays calendar, int year)
    {
        var all = (
            from each in calendar.PublicHolidaysInformation(year)
            join dayOff in calendar.PublicHolidays(year) on each.ObservedDate equals dayOff
            select each
        ).ToList();
        return all.Select(each => new Holiday(LocalDate.FromDateTime(each.HolidayDate), each.Name))
            .Concat(all.Select(each => HolidayRule.Substitute(LocalDate.FromDateTime(each.ObservedDate), each.Name)));
    }

    /// <summary>The library gives Boxing Day no substitute, and may put that of Christmas on Boxing Day.</summary>
    private static IEnumerable<Holiday> Canadian(string province, int year)
    {
        var calendar = province.Length == 0 ? new CanadaPublicHoliday() : new CanadaPublicHoliday(province);
        var rules =
            from each in calendar.PublicHolidaysInformation(year)
            let date = LocalDate.FromDateTime(each.HolidayDate)
            let shift = each.ObservedDate != each.HolidayDate || date is { Month: 12, Day: 26 }
                ? Shift.Added
                : Shift.None
            select new HolidayRule(each.Name, province, _ => date, shift, shift);
        return HolidayRule.Apply(rules, province, year);
    }

    private static KeyValuePair<string, Func<int, IEnumerable<Holiday>>> Calendar(
        string code,
        Func<int, IEnumerable<Holiday>> inYear
    ) => new(code, inYear);

    /// <param name="parts">Codes with spaces between. An empty one stands for the whole country.</param>
    private static IEnumerable<KeyValuePair<string, Func<int, IEnumerable<Holiday>>>> Parts(
        string country,
        string parts,
        Func<string, int, IEnumerable<Holiday>> inYear
    ) => parts.Split(' ').Select(part => Calendar($"{country}-{part}".TrimEnd('-'), year => inYear(part, year)));

    private static IEnumerable<KeyValuePair<string, Func<int, IEnumerable<Holiday>>>> Parts<T>(
        string country,
        Func<T, IPublicHolidays> create
    )
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Where(part => $"{part}".Length <= 3 && !$"{part}".Equals("all", StringComparison.OrdinalIgnoreCase))
            .Select(part => Calendar($"{country}-{part}", year => Listed(create(part), year)));

    private static Dictionary<string, Func<IPublicHolidays>> Countries() =>
        new()
        {
            ["AT"] = () => new AustriaPublicHoliday(),
            ["AU"] = () => new AustraliaPublicHoliday(),
            ["BE"] = () => new BelgiumPublicHoliday(),
            ["BR"] = () => new BrazilPublicHoliday(),
            ["CH"] = () => new SwitzerlandPublicHoliday(),
            ["CZ"] = () => new CzechRepublicPublicHoliday(),
            ["DE"] = () => new GermanPublicHoliday(),
            ["DK"] = () => new DenmarkPublicHoliday(),
            ["EE"] = () => new EstoniaPublicHoliday(),
            ["ES"] = () => new SpainPublicHoliday(),
            ["FI"] = () => new FinlandPublicHoliday(),
            ["FR"] = () => new FrancePublicHoliday(),
            ["GB"] = () => new UKBankHoliday(),
            ["GB-ENG"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.England),
            ["GB-NIR"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.NorthernIreland),
            ["GB-SCT"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.Scotland),
            ["GB-WLS"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.Wales),
            ["GR"] = () => new GreecePublicHoliday(),
            ["HR"] = () => new CroatiaPublicHoliday(),
            ["HU"] = () => new HungaryPublicHoliday(),
            ["IE"] = () => new IrelandPublicHoliday(),
            ["IT"] = () => new ItalyPublicHoliday(),
            ["JP"] = () => new JapanPublicHoliday(),
            ["LT"] = () => new LithuaniaPublicHoliday(),
            ["LU"] = () => new LuxembourgPublicHoliday(),
            ["LV"] = () => new LatviaPublicHoliday(),
            ["MX"] = () => new MexicoPublicHoliday(),
            ["NL"] = () => new DutchPublicHoliday(),
            ["NO"] = () => new NorwayPublicHoliday(),
            ["PL"] = () => new PolandPublicHoliday(),
            ["PT"] = () => new PortugalPublicHoliday(),
            ["RO"] = () => new RomanianPublicHoliday(),
            ["SE"] = () => new SwedenPublicHoliday(),
            ["SI"] = () => new SloveniaPublicHoliday(),
            ["SK"] = () => new SlovakiaPublicHoliday(),
            ["US"] = () => new USAPublicHoliday(),
            ["ZA"] = () => new SouthAfricaPublicHoliday(),
        };
}
