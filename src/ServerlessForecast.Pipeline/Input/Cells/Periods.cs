using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Calendars;

namespace ServerlessForecast.Pipeline.Input.Cells;

/// <summary>Reads ISO weeks and calendar quarters, as their first days.</summary>
internal static partial class Periods
{
    /// <summary>From 2020-W49, KW 49/2020, 2022 Q1 or Q1-2022; null for anything else.</summary>
    public static LocalDate? Start(string text)
    {
        if (text.Length > 24 || YearAndPart().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        int Number(string name) => int.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture);
        var (year, n) = (Number("year"), Number("n"));
        return year is < 1801 or > 2199 || n < 1 ? null
            : parts["quarter"].Success
                ? n <= 4 ? new LocalDate(year, (3 * n) - 2, 1)
                    : null
            : n > WeekYearRules.Iso.GetWeeksInWeekYear(year) ? null
            : WeekYearRules.Iso.GetLocalDate(
                year,
                n,
                parts["day"].Success ? (IsoDayOfWeek)Number("day") : IsoDayOfWeek.Monday
            );
    }

    /// <summary>Under a header that says which, 2020-05 and 202005 are a week or a quarter, and not May.</summary>
    /// <param name="letter">W or Q.</param>
    public static string Marked(string text, char letter) => BareNumbers().Replace(text, $"$1-{letter}$2");

    private const string Part =
        @"(?:(?:w|wk|week|kw|cw|semaine|semana)|(?<quarter>q|qtr|quarter|quartal|t|trimestre))[ .]?(?<n>[0-9]{1,2})";

    [GeneratedRegex(
        $@"^(?:(?<year>[0-9]{{4}})[-/_ ]*{Part}(?:-(?<day>[1-7]))?|{Part}[-/_, ]+(?<year>[0-9]{{4}})"
            + $@"|(?<n>[1-4])(?<quarter>q)[- ]?(?<year>[0-9]{{4}}))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex YearAndPart();

    [GeneratedRegex("^([0-9]{4})[-/_ .]?([0-9]{1,2})$")]
    private static partial Regex BareNumbers();
}
