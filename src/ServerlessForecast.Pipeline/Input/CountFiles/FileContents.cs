using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Formats;
using ServerlessForecast.Pipeline.Input.Layouts;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>Reads each table of a file of counts.</summary>
internal static class FileContents
{
    /// <param name="name">The file's path below <c>incoming/</c>.</param>
    /// <param name="room">The bytes of disk that unpacking may take.</param>
    public static List<PendingSeries> Read(
        Stream content,
        string name,
        ReadingOptions options,
        ReadingNotes notes,
        long room
    )
    {
        var tables = Tables(content, options, notes, room);
        var dated = WithCounts(tables, notes);
        string[] entries = [.. dated.Select(table => table.Sheet.Entry).OfType<string>().Distinct()];
        var entrySites = entries.Zip(SiteNames.OfEntries(name, entries)).ToDictionary();
        var (siblings, sheetsIn) = (dated.ConvertAll(table => table.Raw), dated.ToLookup(table => table.Sheet.Entry));
        var series = new List<PendingSeries>();
        foreach (var table in dated)
        {
            // Among several sheets of counts, each is a site or a period.
            var (sheet, raw) = (table.Sheet, table.Raw);
            var isSite =
                sheetsIn[sheet.Entry].Count() > 1
                && sheet.Name is not null
                && !SiteNames.IsPeriod(sheet.Name)
                && !raw.Columns.Any(column => column.Name.IsSite)
                && options.SiteColumns is null;
            var own =
                sheet.Layout is { } layout ? new ReadingOptions { Layout = layout }
                : isSite ? options with { Site = Words.Name(sheet.Name!) }
                : options;
            var site = Words.Name(own.Site ?? (sheet.Entry is { } entry ? entrySites[entry] : SiteNames.OfFile(name)));
            try
            {
                series.AddRange(
                    raw.Lines.Count == 0
                        ? throw new RefusedFileException(
                            raw.HeaderLine,
                            "The file has a header and no rows.",
                            "Add the counts below it."
                        )
                        : TableReader.Read(new CountTable(raw, own, table.Notes) { Siblings = siblings }, site)
                            ?? throw NoDates(raw)
                );
            }
            catch (RefusedFileException refused)
            {
                throw refused.In(table.Prefix);
            }

            notes.Add(table.Prefix, table.Notes);
        }

        return series.Count > 0
            ? series
            : throw new RefusedFileException(1, "The file holds no counts.", "Export it again.");
    }

    private static List<Table> Tables(Stream content, ReadingOptions options, ReadingNotes notes, long room)
    {
        var (tables, cells) = (new List<Table>(), 0L);
        foreach (var sheet in new FileFormat(notes, room: room).Sheets(content, options))
        {
            var own = new ReadingNotes();
            if (
                RawTable.Read(sheet, sheet.HeaderLine ?? (sheet.Layout is null ? options.HeaderLine : null), own) is
                { } raw
            )
            {
                cells += (long)raw.Lines.Count * raw.Columns.Count;
                tables.Add(
                    cells <= Limits.Cells
                        ? new(sheet with { Rows = [] }, raw, own)
                        : throw Limits.Exceeded(1, $"{Limits.Cells} cells")
                );
            }
        }

        return tables.Count > 0 ? tables
            : options.Sheets is null
                ? throw new RefusedFileException(1, "The file is empty, or holds no table.", "Export it again.")
            : throw new RefusedFileException(1, "The chosen sheets are absent or empty.", "Correct sheets.");
    }

    /// <summary>
    /// A sheet of remarks may hold a date or two, and one that sums the others may have dates as its header.
    /// </summary>
    private static List<Table> WithCounts(List<Table> tables, ReadingNotes notes)
    {
        if (tables.Count == 1)
        {
            return tables;
        }

        var dated = tables.FindAll(table =>
            table.Raw.Lines.Count > (table.Sheet.Name is null ? 0 : 2) && RowTimes.HasDates(table.Raw)
        );
        dated =
            dated.Count > 0
                ? dated
                : tables.FindAll(table =>
                    table.Raw.Lines.Count > 0
                    && (
                        table.Raw.Headed(Stamp.Parse).Count >= CalendarHeader.LeastColumns
                        || table.Raw.Headed(name => YearLabel.Of(name)?.First).Count > 1
                    )
                );
        var names = dated.Select(table => table.Sheet.Entry ?? table.Sheet.Name ?? "").Distinct().ToList();
        foreach (var table in tables.Except(dated))
        {
            notes.Warn(
                $"{table.Prefix}It holds no dated rows, and was passed over.",
                $"If it holds no counts, name the others with {OptionText.ToIfPlain("sheets", names)}."
            );
        }

        return dated.Count > 0 ? dated : throw NoDates(tables[0].Raw);
    }

    /// <summary>Numbers are taken for times only under a header that says so, or if the user does.</summary>
    private static RefusedFileException NoDates(RawTable table) =>
        new(
            table.Lines.FirstOrDefault(table.HeaderLine),
            $"No column holds dates. The columns are {RawTable.Names(table.Columns)}.",
            "Give each row a time such as 2025-01-31T07:00"
                + (
                    table.Columns.FirstOrDefault(column =>
                        column.Share(text => Stamp.FromNumber(text) is not null) > 0.9
                    )
                        is { } numbers
                        ? $" or, if {RawTable.Names([numbers])} holds times as numbers, set "
                            + $"{table.Setting("timeColumns", [numbers])}."
                        : "."
                )
        );

    private sealed record Table(Sheet Sheet, RawTable Raw, ReadingNotes Notes)
    {
        /// <summary>Starts what is said of it.</summary>
        public string Prefix =>
            (Sheet.Entry is null ? "" : $"File {Quote(Sheet.Entry)}: ")
            + (Sheet.Name is null ? "" : $"Sheet {Quote(Words.Name(Sheet.Name))}: ");
    }
}
