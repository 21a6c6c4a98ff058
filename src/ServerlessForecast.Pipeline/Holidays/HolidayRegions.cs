using NodaTime;
using PublicHoliday;

namespace ServerlessForecast.Pipeline.Holidays;

/// <summary>Public holidays by ISO 3166 code.</summary>
internal static class HolidayRegions
{
    private static readonly Dictionary<string, Func<IPublicHolidays>> Calendars = new(
        [
            .. Countries(),
            .. Parts<AustraliaPublicHoliday.States>("AU", state => new AustraliaPublicHoliday { State = state }),
            .. Parts<GermanPublicHoliday.States>("DE", state => new GermanPublicHoliday { State = state }),
            .. Parts<SwitzerlandPublicHoliday.Cantons>("CH", canton => new SwitzerlandPublicHoliday
            {
                Canton = canton,
            }),
            .. "AB BC MB NB NL NS NT NU ON PE QC SK YT"
                .Split(' ')
                .Select(province =>
                    KeyValuePair.Create<string, Func<IPublicHolidays>>($"CA-{province}", () =>
                        new CanadaPublicHoliday(province)
                    )
                ),
        ],
        StringComparer.OrdinalIgnoreCase
    );

    public static IEnumerable<string> Codes => Calendars.Keys.Order(StringComparer.Ordinal);

    public static bool Contains(string code) => Calendars.ContainsKey(code);

    /// <summary>The days off in these years, and the weekend dates for which some of them stand in.</summary>
    public static IEnumerable<LocalDate> Dates(string code, int firstYear, int lastYear)
    {
        // The library lists a holiday that falls on a weekend by its substitute alone. A fixed date shows itself by
        // being listed on four or more weekdays in the years around, which no holiday tied to a weekday or Easter is.
        const int Around = 8;
        var calendar = Calendars[code]();
        var listed = Enumerable
            .Range(firstYear - Around, lastYear - firstYear + 1 + (2 * Around))
            .SelectMany(year => calendar.PublicHolidays(year))
            .Select(LocalDate.FromDateTime)
            .ToHashSet();
        var onWeekends =
            from dates in listed
                .Where(date => date is not { Month: 2, Day: 29 })
                .GroupBy(date => new AnnualDate(date.Month, date.Day))
            where dates.DistinctBy(date => date.DayOfWeek).Count() >= 4
            from year in Enumerable.Range(firstYear, lastYear - firstYear + 1)
            let real = dates.Key.InYear(year)
            where
                real.DayOfWeek >= IsoDayOfWeek.Saturday
                && Enumerable.Range(-1, 5).Any(shift => listed.Contains(real.PlusDays(shift)))
            select real;
        return listed.Where(date => date.Year >= firstYear && date.Year <= lastYear).Union(onWeekends);
    }

    private static IEnumerable<KeyValuePair<string, Func<IPublicHolidays>>> Parts<T>(
        string country,
        Func<T, IPublicHolidays> create
    )
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Where(part => $"{part}".Length <= 3 && !$"{part}".Equals("all", StringComparison.OrdinalIgnoreCase))
            .Select(part =>
                KeyValuePair.Create<string, Func<IPublicHolidays>>($"{country}-{part}", () => create(part))
            );

    private static Dictionary<string, Func<IPublicHolidays>> Countries() =>
        new()
        {
            ["AT"] = () => new AustriaPublicHoliday(),
            ["AU"] = () => new AustraliaPublicHoliday(),
            ["BE"] = () => new BelgiumPublicHoliday(),
            ["BR"] = () => new BrazilPublicHoliday(),
            ["CA"] = () => new CanadaPublicHoliday(),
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
            ["NZ"] = () => new NewZealandPublicHoliday(),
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
