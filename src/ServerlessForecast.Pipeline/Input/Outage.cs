using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>A time in which the user knows that a site's counts are not real, in seconds of Unix time.</summary>
/// <param name="End">The first moment after it.</param>
internal sealed record Outage(long Start, long End)
{
    /// <summary>Reads a CSV file with site, start and end. A date as the end includes that day.</summary>
    /// <returns>The outages of each site, with those of all sites under the empty name.</returns>
    /// <exception cref="RefusedFileException">The file is not such a CSV file.</exception>
    public static ILookup<string, Outage> ReadFile(Stream content, DateTimeZone zone)
    {
        using var csv = new CsvRecords(content, "site,start,end");
        var (site, start, end) = (csv.Column("site"), csv.Column("start"), csv.Column("end"));
        long Seconds(int line, string text, bool isEnd) =>
            CsvRecords.Moment(line, text, isEnd, zone).ToInstant().ToUnixTimeSeconds();
        return csv.Rows(mayBeEmpty: true)
            .ToLookup(
                row => Words.Name(row.Fields[site]),
                row =>
                    Seconds(row.Line, row.Fields[start], isEnd: false) is var from
                    && Seconds(row.Line, row.Fields[end], isEnd: true) is var to
                    && to >= from
                        ? new Outage(from, Math.Max(to, from + 1))
                        : throw new RefusedFileException(
                            row.Line,
                            "The outage ends before it starts.",
                            "Correct one of the two times."
                        )
            );
    }

    /// <summary>The steps that it touches.</summary>
    public Stretch On(CountSeries series)
    {
        int From(long seconds) =>
            Math.Clamp(series.Grid.FirstStepFrom(Instant.FromUnixTimeSeconds(seconds)), 0, series.Length + 1);
        return new Stretch(Math.Max(0, From(Start + 1) - 1), Math.Min(series.Length, From(End)));
    }
}
