using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Reads CSV and its relatives, whatever their encoding and separator.</summary>
internal static class DelimitedText
{
    /// <summary>In order of preference. A comma comes last, since it is also found in numbers and names.</summary>
    private static readonly string[] Separators = ["\t", ";", "|", ","];

    /// <param name="content">Can seek, and is left open.</param>
    /// <param name="chosen">The user's separator, or null to find it.</param>
    public static Sheet Open(Stream content, Encoding encoding, string? chosen, ReadingNotes notes)
    {
        var head = TextEncodings.Start(content, encoding, 1 << 18);
        var separator = chosen is "tab" ? "\t" : chosen ?? Separator(head);
        notes.Assumptions.Add(
            $"Text in {TextEncodings.NameOf(encoding)}, separated by {(separator == "\t" ? "tabs" : $"'{separator}'")}."
        );
        return new Sheet(
            null,
            Rows(TextEncodings.Reader(content, encoding), separator).Where(row => !IsWrapping(row)),
            IsTyped: false
        )
        {
            IsCommaSeparated = separator == ",",
        };
    }

    /// <summary>Excel's <c>sep=</c> line, or a Markdown code fence.</summary>
    private static bool IsWrapping(Row row) =>
        row[0].StartsWith("```", StringComparison.Ordinal)
        || (row.Line == 1 && row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase));

    /// <summary>The separator that gives the largest share of rows the same number of fields.</summary>
    private static string Separator(string head)
    {
        if (head is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', not ('"' or '\r' or '\n') and var declared, ..])
        {
            return $"{declared}";
        }

        double Agreement(string separator)
        {
            List<Row> rows = [.. Rows(new StringReader(head), separator, isStrict: false).Take(300)];
            return (double)
                    rows.Where(row => row.Cells.Length > 1)
                        .CountBy(row => row.Cells.Length)
                        .Select(each => each.Value)
                        .DefaultIfEmpty()
                        .Max() / Math.Max(1, rows.Count);
        }

        return Separators.MaxBy(Agreement) is { } best && Agreement(best) > 0 ? best : ",";
    }

    private static IEnumerable<Row> Rows(TextReader text, string separator, bool isStrict = true)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            IgnoreBlankLines = false,
            TrimOptions = separator == " " ? TrimOptions.None : TrimOptions.Trim,
            BadDataFound = null,
            MaxFieldSize = Limits.CellLength,
        };
        var bounded = new BoundedReader(text);
        using var parser = new CsvParser(bounded, configuration);
        for (var line = 1; Advance(parser, bounded, line); line = parser.RawRow + 1)
        {
            if (isStrict && parser.Count > Limits.Columns)
            {
                throw Limits.Exceeded(line, $"{Limits.Columns} columns");
            }

            // A quote that is never closed would swallow the rows after it without a trace.
            if (isStrict && parser.RawRow > line && parser.RawRecord.AsSpan().Count('"') % 2 == 1)
            {
                throw UnclosedQuote(line);
            }

            var cells = Array.ConvertAll(parser.Record!, cell => cell.Trim());
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                yield return new Row(line, cells);
            }
        }
    }

    private static bool Advance(CsvParser parser, BoundedReader text, int line)
    {
        text.StartRow(line);
        try
        {
            return parser.Read();
        }
        catch (MaxFieldSizeException)
        {
            throw UnclosedQuote(line);
        }
    }

    private static RefusedFileException UnclosedQuote(int line) =>
        new(line, "A field that starts here does not end.", "Close or remove its quote.");
}
