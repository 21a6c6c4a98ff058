using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Reads a CSV file with the columns site, timestamp and count, in any order and among any others.</summary>
internal static class CountCsv
{
    private const double MaxCount = 1e9;
    private const int MaxSiteLength = 200;
    private const string HeaderRemedy = "Start the file with the line: site,timestamp,count";

    /// <summary>Each site's rows, in the order of the file. The stream is left open.</summary>
    /// <exception cref="RefusedFileException">The file is not such a CSV file.</exception>
    public static Dictionary<string, List<WrittenRow>> Read(Stream content)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
        };
        using var text = new StreamReader(content, leaveOpen: true);
        using var parser = new CsvParser(text, configuration);
        using var records = Records(parser).GetEnumerator();
        if (!records.MoveNext())
        {
            throw new RefusedFileException(1, "The file is empty.", HeaderRemedy);
        }

        var (headerLine, header) = records.Current;
        var (site, time, count) = (Column("site"), Column("timestamp"), Column("count"));
        var (sites, timestamps) = (new Dictionary<string, List<WrittenRow>>(), new TimestampParser());
        while (records.MoveNext())
        {
            var (line, fields) = records.Current;
            if (fields.Length < header.Length || fields.Skip(header.Length).Any(field => field.Length > 0))
            {
                throw new RefusedFileException(
                    line,
                    $"The row has {fields.Length} fields and the header has {header.Length}.",
                    "Give every row all its commas, and put a field that holds a comma between a pair of quotes."
                );
            }

            if (!sites.TryGetValue(fields[site], out var rows))
            {
                sites[SiteName(line, fields[site])] = rows = [];
            }

            if (timestamps.Parse(fields[time]) is not { Time.Year: >= 1800 and <= 2200 } stamp)
            {
                throw new RefusedFileException(
                    line,
                    $"{Quote(fields[time])} is not a timestamp between 1800 and 2200.",
                    "Write it like 2025-01-31T07:00, or like 2025-01-31 for a whole day."
                );
            }

            rows.Add(new WrittenRow(line, stamp.Time, stamp.Offset, Count(line, fields[count])));
        }

        return sites.Count > 0
            ? sites
            : throw new RefusedFileException(
                headerLine,
                "The file has a header and no rows.",
                "Add the counts below it."
            );

        int Column(string name) =>
            header.Index().Where(each => each.Item.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList() switch
            {
                [var only] => only.Index,
                [] => throw new RefusedFileException(headerLine, $"The header has no column '{name}'.", HeaderRemedy),
                _ => throw new RefusedFileException(
                    headerLine,
                    $"The header has several columns '{name}'.",
                    "Keep one."
                ),
            };
    }

    /// <summary>The records that hold anything, each with the line on which it starts.</summary>
    private static IEnumerable<(int Line, string[] Fields)> Records(CsvParser parser)
    {
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            var fields = parser.Record!;
            if (fields.Any(field => field.Length > 0))
            {
                yield return (line, fields);
            }
        }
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
