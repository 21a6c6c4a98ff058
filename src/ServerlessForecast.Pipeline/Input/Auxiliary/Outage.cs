using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>A time in which the user knows that a site's counts are not real, in seconds of Unix time.</summary>
/// <param name="End">The first moment after it.</param>
internal sealed record Outage(long Start, long End)
{
    /// <summary>Reads a file with site, start and end. A date as the end includes that day.</summary>
    /// <returns>The outages of each site, with those of all sites under the empty name.</returns>
    /// <exception cref="RefusedFileException">The file is not such a table.</exception>
    public static ILookup<string, Outage> ReadFile(AuxiliaryFile file) =>
        file.Read("site,start,end", RowPeriods.Headings, Read).ToLookup(row => row.Site, row => row.Outage);

    private static IEnumerable<(string Site, Outage Outage)> Read(AuxiliaryTable table)
    {
        var (sites, periods) = (RowSites.Of(table), RowPeriods.Of(table));
        periods.RequireBothEnds();
        UnusedColumns.Query(table, sites, periods, []);
        foreach (var row in table.Rows(periods.Columns, periods.HasDate))
        {
            var (start, end) = periods.At(row);
            if (
                start?.ToInstant().ToUnixTimeSeconds() is not { } from
                || end?.ToInstant().ToUnixTimeSeconds() is not { } to
            )
            {
                throw table.Refusal(
                    row,
                    $"The outage has no {(start is null ? "start" : "end")}.",
                    "Give it both times. If it has not ended, give it an end in the future."
                );
            }

            yield return to >= from
                ? (sites.At(row), new Outage(from, Math.Max(to, from + 1)))
                : throw table.Refusal(row, "The outage ends before it starts.", "Correct one of the two times.");
        }
    }

    /// <summary>The steps that it touches.</summary>
    public Stretch On(CountSeries series)
    {
        int From(long seconds) =>
            Math.Clamp(series.Grid.FirstStepFrom(Instant.FromUnixTimeSeconds(seconds)), 0, series.Length + 1);
        return new Stretch(Math.Max(0, From(Start + 1) - 1), Math.Min(series.Length, From(End)));
    }
}
