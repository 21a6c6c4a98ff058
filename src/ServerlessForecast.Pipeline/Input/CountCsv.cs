using System.Globalization;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Reads a CSV file with the columns site, timestamp and count, in any order and among any others.</summary>
internal static class CountCsv
{
    private const double MaxCount = 1e9;
    private const int MaxSiteLength = 200;

    /// <summary>Each site's rows, in the order of the file. The stream is left open.</summary>
    /// <exception cref="RefusedFileException">The file is not such a CSV file.</exception>
    public static Dictionary<string, List<WrittenRow>> Read(Stream content)
    {
        using var csv = new CsvRecords(content, "site,timestamp,count");
        var (site, time, count) = (csv.Column("site"), csv.Column("timestamp"), csv.Column("count"));
        var sites = new Dictionary<string, List<WrittenRow>>();
        foreach (var (line, fields) in csv.Rows())
        {
            if (!sites.TryGetValue(fields[site], out var rows))
            {
                sites[SiteName(line, fields[site])] = rows = [];
            }

            var (written, offset) = csv.Timestamp(line, fields[time]);
            rows.Add(new WrittenRow(line, written, offset, Count(line, fields[count])));
        }

        return sites;
    }

    private static string SiteName(int line, string name) =>
        name.Length is 0 or > MaxSiteLength
            ? throw new RefusedFileException(
                line,
                "The site's name is empty or too long.",
                $"Name the site in 1 to {MaxSiteLength} characters."
            )
        : name.Contains('\uFFFD', StringComparison.Ordinal)
            ? throw new RefusedFileException(
                line,
                $"The site {Quote(name)} is not valid UTF-8.",
                "Save the file as UTF-8."
            )
        : name;

    private static double? Count(int line, string text) =>
        text.Length == 0 ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var count)
        && count is >= 0 and <= MaxCount
        && double.IsInteger(count)
            ? Math.Abs(count)
        : throw new RefusedFileException(
            line,
            $"{Quote(text)} is not a count.",
            "Write a whole number from 0 to 1000000000, or leave the field empty for an outage."
        );
}
