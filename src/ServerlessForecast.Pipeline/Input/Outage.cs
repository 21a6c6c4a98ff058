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
        long Seconds(int line, string text, int daysIfDate)
        {
            var (time, offset) = CsvRecords.Timestamp(line, text);
            time = time.PlusDays(text.Contains(':', StringComparison.Ordinal) ? 0 : daysIfDate);
            return Stamp.InZone(time, offset, zone).ToInstant().ToUnixTimeSeconds();
        }

        return csv.Rows(mayBeEmpty: true)
            .ToLookup(
                row => Words.Name(row.Fields[site]),
                row =>
                    Seconds(row.Line, row.Fields[start], 0) is var from
                    && Seconds(row.Line, row.Fields[end], 1) is var to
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
        // The number of steps that start before an instant, by bisection.
        int Before(long seconds)
        {
            var (low, high) = (0, series.Length + 1);
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) =
                    series.Grid.InstantAt(middle).ToUnixTimeSeconds() < seconds ? (middle + 1, high) : (low, middle);
            }

            return low;
        }

        return new Stretch(Math.Max(0, Before(Start + 1) - 1), Math.Min(series.Length, Before(End)));
    }
}
