using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Formats;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Reads each table of a file of counts.</summary>
internal static class FileContents
{
    /// <param name="site">The site of counts that nothing else names.</param>
    public static List<PendingSeries> Read(Stream content, string site, ReadingOptions options, ReadingNotes notes) =>
        FileFormat.Read(
            content,
            notes,
            text => ReadText(text, site, options, notes),
            sheets => ReadWorkbook(sheets, site, options, notes),
            parquet => ReadTable(ParquetSheet.Open(parquet), site, options with { HeaderLine = 1 }, notes)
        );

    private static List<PendingSeries> ReadText(Stream content, string site, ReadingOptions options, ReadingNotes notes)
    {
        var encoding = TextEncodings.Of(content, options.Encoding, notes);
        if (
            options.Separator is null
            && TrafxLog.Matches(DelimitedText.Open(content, encoding, ",", new ReadingNotes()).Rows.Take(60))
        )
        {
            notes.Assumptions.Add("A TRAFx log, with a site for each counter.");
            List<PendingSeries> counters =
            [
                .. TrafxLog
                    .Tables(DelimitedText.Open(content, encoding, ",", notes).Rows)
                    .SelectMany(table =>
                        ReadTable(table.Sheet, site, new ReadingOptions { Layout = table.Layout }, notes)
                    ),
            ];
            return counters.Count > 0 ? counters : throw NoCounts(1);
        }

        return ReadTable(DelimitedText.Open(content, encoding, options.Separator, notes), site, options, notes);
    }

    private static List<PendingSeries> ReadTable(Sheet sheet, string site, ReadingOptions options, ReadingNotes notes)
    {
        var table = RawTable.Read(sheet, options.HeaderLine, notes)
            ?? throw new RefusedFileException(1, "The file is empty.", "Export it again.");
        return table.Lines.Count == 0
            ? throw new RefusedFileException(
                table.HeaderLine,
                "The file has a header and no rows.",
                "Add the counts below it."
            )
            : [.. new TableReader(table, site, sheet.IsTyped, options, notes).Read() ?? throw NoCounts(table.Lines[0])];
    }

    private static List<PendingSeries> ReadWorkbook(
        IEnumerable<Sheet> sheets,
        string site,
        ReadingOptions options,
        ReadingNotes notes
    )
    {
        var tables = new List<(string Name, RawTable Table, ReadingNotes Notes)>();
        foreach (
            var sheet in sheets.Where(sheet =>
                options.Sheets?.Contains(sheet.Name, StringComparer.OrdinalIgnoreCase) ?? true
            )
        )
        {
            var own = new ReadingNotes();
            tables.AddRange(
                RawTable.Read(sheet, options.HeaderLine, own) is { } table
                    ? [(Words.Name(sheet.Name!), table, own)]
                    : []
            );
        }

        // A sheet of remarks may hold a date or two. Among several sheets of counts, each is a site or a period.
        var dated = tables
            .Where(each => tables.Count == 1 || (each.Table.Lines.Count > 2 && RowTimes.HasDates(each.Table)))
            .ToList();
        foreach (var (name, _, _) in tables.Except(dated))
        {
            notes.Warn(
                $"The sheet {RefusedFileException.Quote(name)} holds no dated rows, and was passed over.",
                "If it holds no counts, name the others with sheets."
            );
        }

        var series = new List<PendingSeries>();
        foreach (var (name, table, own) in dated)
        {
            var prefix = $"Sheet {RefusedFileException.Quote(name)}: ";
            var isSite =
                dated.Count > 1
                && !SiteNames.IsPeriod(name)
                && !table.Columns.Any(column => column.Name.IsSite)
                && options.SiteColumns is null;
            try
            {
                series.AddRange(
                    new TableReader(
                        table,
                        isSite ? name : site,
                        true,
                        isSite ? options with { Site = name } : options,
                        own
                    ).Read() ?? throw NoCounts(table.HeaderLine)
                );
            }
            catch (RefusedFileException refused)
            {
                throw refused.In(prefix);
            }

            notes.Add(prefix, own);
        }

        return series.Count > 0 ? series : throw NoCounts(1);
    }

    private static RefusedFileException NoCounts(int line) =>
        new(
            line,
            "No column holds dates.",
            "Give each row a time such as 2025-01-31T07:00, or name the column with timeColumns."
        );
}
