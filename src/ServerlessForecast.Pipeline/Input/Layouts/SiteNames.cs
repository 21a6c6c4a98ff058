using System.Text.RegularExpressions;
using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Names a site where no column does.</summary>
internal static partial class SiteNames
{
    private const string Unnamed = "site";

    /// <summary>
    /// The nearest folder below <c>incoming/</c> that is not a date, or else the file's name without its date.
    /// </summary>
    public static string OfFile(string path)
    {
        var parts = path.Split('/');
        var stem = Copies().Replace(Extensions().Replace(parts[^1], ""), "");
        return parts[..^1].Select(folder => Copies().Replace(folder, "")).LastOrDefault(folder => !IsPeriod(folder))
            ?? (Dates().Replace(stem, " ").Trim(' ', '_', '-', '.') is { Length: > 0 } name ? name : Unnamed);
    }

    /// <summary>
    /// A site for each file of a zip archive. Where their own names tell none apart, a folder of the archive does.
    /// </summary>
    public static IEnumerable<string> OfEntries(string archive, string[] entries)
    {
        // A folder that holds all of them only wraps the archive.
        string[][] paths = [.. entries.Select(entry => entry.Split('/'))];
        var shared =
            paths.Length == 0
                ? 0
                : paths[0]
                    .SkipLast(1)
                    .TakeWhile((folder, i) => paths.All(path => path.Length > i + 1 && path[i] == folder))
                    .Count();
        string[] own = [.. paths.Select(path => OfFile(string.Join('/', path[shared..])))];
        var isInFolder = own.Distinct().Count() == 1 && archive.Split('/').SkipLast(1).Any(folder => !IsPeriod(folder));
        return own.Select(name => isInFolder || name == Unnamed || IsPeriod(name) ? OfFile(archive) : name);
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
        @"(\.(csv|tsv|txt|tab|dat|xlsx|xlsm|xlsb|xls|parquet|json|jsonl|ndjson|geojson|zip|gz)( ?\([0-9]{1,2}\))?)+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Extensions();

    /// <summary>What a browser or a file manager adds to the name of a second copy.</summary>
    [GeneratedRegex(@"^Copy of |(?<=\S)( ?\([0-9]{1,2}\)| - (Copy|Kopie|Copie|copia)| copy( [0-9]{1,2})?)+$")]
    private static partial Regex Copies();

    [GeneratedRegex(
        @"[ _.-]*\(?(?<![0-9])(19|20)[0-9]{2}([_.-]?((19|20)[0-9]{2}|[0-9]{2}([_.-]?[0-9]{2})?))?(?![0-9])\)?[ _.-]*"
    )]
    private static partial Regex Dates();
}
