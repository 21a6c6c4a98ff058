using NodaTime;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Formats;
using ServerlessForecast.Pipeline.Input.Layouts;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>A table whose columns are known by their headings. Unlike counts, it need hold no date or number.</summary>
/// <param name="Sheet">A worksheet's name, or that of a file in a zip archive.</param>
/// <param name="IsTyped">Whether numbers and times were stored as such.</param>
/// <param name="UsualHeader">The header to suggest if this one will not do.</param>
internal sealed record AuxiliaryTable(
    AuxiliaryFile File,
    RawTable Raw,
    string? Sheet,
    bool IsTyped,
    string UsualHeader,
    ReadingNotes Notes
)
{
    /// <summary>The site of rows that no column names one for: that of the sheet, among several.</summary>
    public string? Site { get; init; }

    /// <returns>Null for a sheet with nothing in it.</returns>
    public static AuxiliaryTable? Read(
        AuxiliaryFile file,
        Sheet sheet,
        int? headerLine,
        string usualHeader,
        Heading[] keys
    )
    {
        var notes = new ReadingNotes();
        Header Find(IReadOnlyList<Row> head)
        {
            var found = headerLine is null
                ? BestRow(head, keys)
                : head.ToList().FindIndex(row => row.Line == headerLine);
            if (found > 0)
            {
                notes.Assumptions.Add($"The header is line {head[found].Line}.");
            }

            return found >= 0 ? Header.At(head, found) : Header.Find(head, headerLine, notes);
        }

        return RawTable.Read(sheet, headerLine, Find) is { } raw
            ? new AuxiliaryTable(
                file,
                raw,
                sheet.Name ?? (sheet.Entry is { } entry ? SiteNames.OfFile(entry.Split('/')[^1]) : null),
                sheet.IsTyped,
                usualHeader,
                notes
            )
            : null;
    }

    /// <summary>The columns with the heading's own name or, without one, those with a synonym.</summary>
    public List<RawColumn> Matching(Heading heading) =>
        Raw.Columns.Where(column => heading.IsName(column.Name.Text)).ToList() is { Count: > 0 } named
            ? named
            : [.. Raw.Columns.Where(column => heading.IsSynonym(column.Name.Text))];

    public RawColumn? Column(Heading heading) => Single(Matching(heading));

    /// <summary>The one column that there is for a purpose, if any.</summary>
    public RawColumn? Single(IReadOnlyList<RawColumn> columns) =>
        columns.Count > 1
            ? throw BadHeader($"The columns {RawTable.Names(columns)} stand for the same thing.")
            : columns.SingleOrDefault();

    /// <summary>The rows that are no units, totals or footers. A damaged one is among them, to be refused.</summary>
    /// <param name="keys">The columns that a row of data must fill some of.</param>
    /// <param name="isData">Whether a row is certainly data.</param>
    public List<int> Rows(IReadOnlyList<RawColumn> keys, Func<int, bool> isData)
    {
        var rows = Enumerable.Range(0, Raw.Lines.Count).ToLookup(row => isData(row) || !Remarks.AreIn(Raw, row, keys));
        if (rows[false].Select(row => Raw.Lines[row]).ToList() is [var first, ..] skipped)
        {
            Notes.Assumptions.Add(
                $"{skipped.Count} row(s) of units, totals or remarks were passed over, from line {first}."
            );
        }

        DataRows.CheckWidths(Raw, rows[true], needed: 0);
        return [.. rows[true]];
    }

    /// <summary>The zone of a column's times, which its header may say is UTC.</summary>
    public DateTimeZone ZoneOf(params IEnumerable<RawColumn?> columns) =>
        File.Options.Timezone is null
        && columns.Any(column => column is not null && Words.Of(column.Name.Text) is [.., "utc" or "gmt"])
            ? DateTimeZone.Utc
            : File.Zone;

    public RefusedFileException BadHeader(string cause) =>
        new(Raw.HeaderLine, cause, $"Start the file with a line such as: {UsualHeader}");

    public RefusedFileException NoRows() =>
        new(Raw.HeaderLine, "The file has a header and no rows.", "Add the rows below it.");

    public RefusedFileException Refusal(int row, string cause, string remedy) => new(Raw.Lines[row], cause, remedy);

    public RefusedFileException NotATime(int row, string text) =>
        Refusal(
            row,
            $"{Quote(text)} is not a timestamp between 1800 and 2200.",
            "Write it like the others, or like 2025-01-31T07:00, or like 2025-01-31 for a whole day."
        );

    /// <returns>−1 if no row names a key.</returns>
    private static int BestRow(IReadOnlyList<Row> head, Heading[] keys)
    {
        static bool IsDate(string cell) => Stamp.Parse(cell) is not null;

        // A row with a date is data, or a detail such as the day of the export, unless dates stand below its key.
        bool MayBeHeader(int i) =>
            head[i].Cells.Any(IsDate)
                ? i + 1 < head.Count
                    && head[i]
                        .Cells.Index()
                        .Any(cell => keys.Any(key => key.IsName(cell.Item)) && IsDate(head[i + 1][cell.Index]))
                : head[i].Cells.Any(cell => keys.Any(key => key.Matches(cell)));
        Heading[] known = [.. keys, Heading.Site];
        int Merit(string cell) =>
            known.Any(heading => heading.IsName(cell)) ? 10
            : known.Any(heading => heading.IsSynonym(cell)) ? 8
            : cell.Length == 0 || Numerals.IsNumber(cell) ? 0
            : 1;
        return Enumerable
            .Range(0, head.Count)
            .Where(MayBeHeader)
            .DefaultIfEmpty(-1)
            .MaxBy(i => i < 0 ? 0 : head[i].Cells.Sum(Merit));
    }
}
