using System.Globalization;
using NodaTime;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Cells;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Covariates;

/// <summary>Reads a CSV file with a time, optionally a site, and a column of numbers for each covariate.</summary>
internal static class CovariateFile
{
    private const int MostColumns = 30;

    /// <returns>The columns of each site.</returns>
    /// <exception cref="RefusedFileException">The file is not such a CSV file.</exception>
    public static ILookup<string, CovariateColumn> Read(Stream content, DateTimeZone zone)
    {
        using var csv = new CsvRecords(content, "date,rain,wind");
        var (time, site) = (csv.Column("timestamp", "date", "datetime", "time", "ds"), csv.OptionalColumn("site"));
        int[] columns =
        [
            .. Enumerable.Range(0, csv.Header.Length).Where(i => i != time && i != site && csv.Header[i].Length > 0),
        ];
        if (columns.Length is 0 or > MostColumns || columns.DistinctBy(i => csv.Header[i]).Count() < columns.Length)
        {
            throw csv.BadHeader($"The header must name from 1 to {MostColumns} covariates, each once.");
        }

        var values = new Dictionary<(string Site, int Column), List<(ZonedDateTime Time, double Value)>>();
        foreach (var (line, fields) in csv.Rows())
        {
            var (written, offset) = CsvRecords.Timestamp(line, fields[time]);
            var start = Stamp.InZone(written, offset, zone);
            foreach (var column in columns)
            {
                if (Number(line, csv.Header[column], fields[column]) is { } value)
                {
                    var key = (site is null ? CsvRecords.AllSites : Words.Name(fields[site.Value]), column);
                    (values[key] = values.GetValueOrDefault(key) ?? []).Add((start, value));
                }
            }
        }

        return values
            .OrderBy(each => each.Key.Column)
            .ToLookup(each => each.Key.Site, each => Column(csv.Header[each.Key.Column], each.Value));
    }

    /// <summary>Each column has a grid of its own, so that daily rain and hourly tides can share a file.</summary>
    private static CovariateColumn Column(string name, List<(ZonedDateTime Time, double Value)> values)
    {
        var interval = GridInference.Interval(values.Select(each => each.Time.LocalDateTime));
        ZonedDateTime End(ZonedDateTime start) =>
            interval.FollowsLocalClock
                ? start.Zone.AtLeniently(interval.Advance(start.LocalDateTime, 1))
                : start.PlusMinutes(interval.Minutes);
        return new CovariateColumn(
            name,
            [
                .. values
                    .Select(each => new CovariateSpan(
                        each.Time.ToInstant().ToUnixTimeSeconds(),
                        End(each.Time).ToInstant().ToUnixTimeSeconds(),
                        each.Value
                    ))
                    .OrderBy(span => span.Start),
            ]
        );
    }

    private static double? Number(int line, string name, string text) =>
        text is "" or "NA" or "NaN" ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && Math.Abs(value) <= 1e15
            ? value
        : throw new RefusedFileException(
            line,
            $"{Quote(text)} in the column {Quote(name)} is not a number.",
            "Write a number with a decimal point, or leave it empty, or remove the column."
        );
}
