using NodaTime;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Covariates;

/// <summary>Reads a file with a time, optionally a site, and a column of numbers for each covariate.</summary>
internal static class CovariateFile
{
    private const int MostColumns = 30;

    /// <returns>The columns of each site.</returns>
    /// <exception cref="RefusedFileException">The file is not such a table.</exception>
    public static ILookup<string, CovariateColumn> Read(AuxiliaryFile file) =>
        file.Read("date,rain,wind", [CovariateTimes.Heading], Read)
            .GroupBy(part => (part.Site, part.Column.Name), part => part.Column.Spans)
            .ToLookup(
                same => same.Key.Site,
                same => new CovariateColumn(
                    same.Key.Name,
                    [.. same.SelectMany(spans => spans).OrderBy(span => span.Start)]
                )
            );

    private static IEnumerable<(string Site, CovariateColumn Column)> Read(AuxiliaryTable table)
    {
        var sites = RowSites.Of(table, MayBeSite);
        var times = CovariateTimes.Of(table, sites);
        var rows = table.Rows(times.Columns, row => times.At(row) is not null);
        var zone = table.ZoneOf(times.Columns);
        ZonedDateTime TimeOf(int row) =>
            times.At(row) is var (time, offset)
                ? Stamp.InZone(time, offset, zone)
                : throw table.NotATime(row, times.Text(row));
        var bySite =
            rows.Count > 0 ? rows.ToLookup(sites.At, row => (Row: row, Time: TimeOf(row))) : throw table.NoRows();

        List<RawColumn> candidates =
        [
            .. table.Raw.Columns.Except([.. times.Columns, .. sites.Columns]).Where(column => column.IsNamed),
        ];
        var reader = new CovariateCells(table, candidates, rows);
        var columns = candidates
            .Select(column => (Raw: column, Values: reader.Of(column)))
            .Where(each => each.Values is not null)
            .ToList();
        if (
            columns.Count is 0 or > MostColumns
            || columns.DistinctBy(each => each.Raw.Name.Text).Count() < columns.Count
        )
        {
            throw table.BadHeader($"The header must name from 1 to {MostColumns} columns of numbers, each once.");
        }

        UnusedColumns.Note(
            table,
            [
                .. times.Columns,
                .. sites.Columns,
                .. columns.Where(each => each.Values!.Count > 0).Select(each => each.Raw),
            ]
        );
        var areEnds = table.File.Options.Stamps is { } stamps ? stamps == StampPosition.End : times.AreEnds;
        var clashes = new List<int>();
        foreach (var (column, values) in columns)
        {
            foreach (var site in bySite)
            {
                var known = site.Where(each => values!.ContainsKey(column[each.Row]))
                    .Select(each => (each.Row, each.Time, Value: values![column[each.Row]]))
                    .ToList();

                // The hour that a clock change repeats or skips is no sign of another site.
                var twice = known
                    .GroupBy(each => each.Time.ToInstant())
                    .Where(same => same.Any(each => each.Value != same.First().Value))
                    .ToList();
                clashes.AddRange(100 * twice.Count > known.Count ? [twice[0].Last().Row] : []);
                if (known.Count > 0)
                {
                    yield return (
                        site.Key,
                        Column(column.Name.Text, [.. known.Select(each => (each.Time, each.Value))], areEnds)
                    );
                }
            }
        }

        if (clashes.Count > 0)
        {
            table.Notes.Warn(
                $"Rows such as line {table.Raw.Lines[clashes.Min()]} repeat a time, so their values are averaged.",
                "Head the column that tells them apart site or time, or keep one row for each time."
            );
        }
    }

    /// <summary>A column of numbers is a covariate, and a single station is where the weather was measured.</summary>
    private static bool MayBeSite(RawColumn column) =>
        !CovariateCells.IsNumeric(column)
        && !(Words.Of(column.Name.Text).Contains("station") && column.Texts.Count(text => text.Length > 0) == 1);

    /// <summary>Each column has a grid of its own, so that daily rain and hourly tides can share a file.</summary>
    private static CovariateColumn Column(string name, List<(ZonedDateTime Time, double Value)> values, bool areEnds)
    {
        var (interval, steps) = (
            GridInference.Interval(values.Select(each => each.Time.LocalDateTime)),
            areEnds ? -1 : 1
        );
        CovariateSpan Span(ZonedDateTime time, double value)
        {
            var other = interval.FollowsLocalClock
                ? time.Zone.AtLeniently(interval.Advance(time.LocalDateTime, steps))
                : time.PlusMinutes(steps * interval.Minutes);
            var (start, end) = areEnds ? (other, time) : (time, other);
            return new CovariateSpan(start.ToInstant().ToUnixTimeSeconds(), end.ToInstant().ToUnixTimeSeconds(), value);
        }

        return new CovariateColumn(name, [.. values.Select(each => Span(each.Time, each.Value))]);
    }
}
