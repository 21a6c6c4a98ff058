using System.Text.RegularExpressions;
using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Names a site where no column does.</summary>
internal static partial class SiteNames
{
    /// <summary>
    /// The nearest folder below <c>incoming/</c> that is not a date, or else the file's name without its date.
    /// </summary>
    public static string OfFile(string path)
    {
        var parts = path.Split('/');
        var stem = Extensions().Replace(parts[^1], "");
        return parts[..^1].LastOrDefault(folder => !IsPeriod(folder))
            ?? (Dates().Replace(stem, " ").Trim(' ', '_', '-', '.') is { Length: > 0 } name ? name : "site");
    }

    /// <summary>
    /// Whether a sheet's or a folder's name only says which part of the data it holds, such as 2024 or Sheet1.
    /// </summary>
    public static bool IsPeriod(string name) =>
        Words
            .Of(name)
            .All(word =>
                char.IsAsciiDigit(word[0])
                || MonthNames.Find(word) is not null
                || word is "sheet" or "tabelle" or "feuil" or "hoja" or "foglio" or "blad" or "data" or "q" or "fy"
            ) && !(name.All(char.IsAsciiDigit) && name.Length > 2 && !Dates().IsMatch(name));

    [GeneratedRegex(
        @"(\.(csv|tsv|txt|tab|dat|xlsx|xlsm|xls|parquet|gz))+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Extensions();

    [GeneratedRegex(
        @"[ _.-]*\(?(?<![0-9])(19|20)[0-9]{2}([_.-]?((19|20)[0-9]{2}|[0-9]{2}([_.-]?[0-9]{2})?))?(?![0-9])\)?[ _.-]*"
    )]
    private static partial Regex Dates();
}
