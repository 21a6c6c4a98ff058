using NodaTime;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Formats;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>A file of settings in CSV, with a known header and dates that are not in doubt.</summary>
/// <remarks>Every member throws <see cref="RefusedFileException"/> for what it cannot read.</remarks>
internal sealed class CsvRecords : IDisposable
{
    /// <summary>The site of rows that hold for every site.</summary>
    public const string AllSites = "";

    private readonly IEnumerator<Row> rows;
    private readonly string headerRemedy;
    private readonly int headerLine;

    /// <param name="usualHeader">The header to suggest if this one will not do.</param>
    public CsvRecords(Stream content, string usualHeader)
    {
        var notes = new ReadingNotes();
        rows = DelimitedText.Open(content, TextEncodings.Detect(content, notes), null, notes).Rows.GetEnumerator();
        headerRemedy = $"Start the file with a line such as: {usualHeader}";
        (headerLine, Header) = Next() ?? throw new RefusedFileException(1, "The file is empty.", headerRemedy);
    }

    public string[] Header { get; }

    /// <summary>The position of the column with one of these names, in any letter case.</summary>
    public int Column(params string[] names) =>
        OptionalColumn(names) ?? throw BadHeader($"The header has no column '{names[0]}'.");

    public int? OptionalColumn(params string[] names) =>
        Header.Index().Where(each => names.Contains(each.Item, StringComparer.OrdinalIgnoreCase)).ToList() switch
        {
            [] => null,
            [var only] => only.Index,
            _ => throw BadHeader($"The header has several columns '{string.Join("' or '", names)}'."),
        };

    public RefusedFileException BadHeader(string cause) => new(headerLine, cause, headerRemedy);

    /// <summary>The rows that hold anything, each with the line on which it starts.</summary>
    public IEnumerable<(int Line, string[] Fields)> Rows(bool mayBeEmpty = false)
    {
        var first = Next();
        if (first is null && !mayBeEmpty)
        {
            throw new RefusedFileException(headerLine, "The file has a header and no rows.", "Add the rows below it.");
        }

        for (var row = first; row is var (line, fields); row = Next())
        {
            if (fields.Length < Header.Length || fields.Skip(Header.Length).Any(field => field.Length > 0))
            {
                throw new RefusedFileException(
                    line,
                    $"The row has {fields.Length} fields and the header has {Header.Length}.",
                    "Give every row all its commas, and put a field that holds a comma between a pair of quotes."
                );
            }

            yield return (line, fields);
        }
    }

    public static (LocalDateTime Time, Offset? Offset) Timestamp(int line, string text) =>
        Stamp.Parse(text) is { Order: { } order } stamp && stamp.DateIn(order) is { } date
            ? (date.AtMidnight().PlusSeconds(stamp.Seconds), stamp.Offset)
            : throw new RefusedFileException(
                line,
                $"{Quote(text)} is not a timestamp between 1800 and 2200.",
                "Write it like 2025-01-31T07:00, or like 2025-01-31 for a whole day."
            );

    /// <summary>The start or end of a stretch of time. A date as the end includes that day.</summary>
    public static ZonedDateTime Moment(int line, string text, bool isEnd, DateTimeZone zone)
    {
        var (time, offset) = Timestamp(line, text);
        return Stamp.InZone(
            time.PlusDays(isEnd && !text.Contains(':', StringComparison.Ordinal) ? 1 : 0),
            offset,
            zone
        );
    }

    public void Dispose() => rows.Dispose();

    private (int Line, string[] Fields)? Next() => rows.MoveNext() ? (rows.Current.Line, rows.Current.Cells) : null;
}
