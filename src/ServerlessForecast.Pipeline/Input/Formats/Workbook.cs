using ExcelDataReader;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Reads Excel workbooks. A formula gives the value that was saved with it.</summary>
internal static class Workbook
{
    public const string Format = "a workbook";

    /// <summary>Each sheet must be read before the next is asked for.</summary>
    /// <param name="countsFrom1904">Null for the binary formats, of which the library does not say.</param>
    public static IEnumerable<Sheet> Sheets(Stream content, bool? countsFrom1904)
    {
        // The library needs the code pages to be registered before it is configured.
        var western = TextEncodings.Western;
        var configuration = new ExcelReaderConfiguration { LeaveOpen = true, FallbackEncoding = western };
        content.Position = 0;
        using var reader = Damage.Refuse(Format, () => ExcelReaderFactory.CreateReader(content, configuration));
        if (reader.ResultsCount == 0)
        {
            throw Damage.Refusal(Format);
        }

        do
        {
            var rows = Damage
                .RefuseIn(Format, Values(reader))
                .Select(row => new Row(row.Line, Array.ConvertAll(row.Values, value => Text(value, countsFrom1904))))
                .Where(row => Array.Exists(row.Cells, cell => cell.Length > 0));
            yield return new Sheet(reader.Name ?? "", rows, IsTyped: true) { CountsFrom1904 = countsFrom1904 is true };
        } while (Damage.Refuse(Format, reader.NextResult));
    }

    private static IEnumerable<(int Line, object?[] Values)> Values(IExcelDataReader reader)
    {
        // The library gives every row and cell up to the last that is named, however few of them are stored.
        if (reader.RowCount > Limits.SheetRows || reader.FieldCount > Limits.SheetColumns)
        {
            throw Damage.Refusal(Format);
        }

        if ((long)reader.RowCount * reader.FieldCount > 20L * Limits.Cells)
        {
            throw new RefusedFileException(
                reader.RowCount,
                "The sheet reaches over a billion cells.",
                "Delete the rows and columns beyond the table."
            );
        }

        for (var line = 1; reader.Read(); line++)
        {
            var width = reader.FieldCount;
            while (width > 0 && reader.IsDBNull(width - 1))
            {
                width--;
            }

            yield return width <= Limits.Columns
                ? (line, [.. Enumerable.Range(0, width).Select(reader.GetValue)])
                : throw Limits.Exceeded(line, $"{Limits.Columns} columns");
        }
    }

    /// <summary>A time without a date is stored as a part of the first day of the workbook's calendar.</summary>
    private static string Text(object? value, bool? countsFrom1904) =>
        TypedCell.Text(
            value is DateTime time
            && countsFrom1904 is not false
            && time - new DateTime(1904, 1, 1) is { TotalDays: >= 0 and <= 1 } ofDay
                ? ofDay
                : value
        );
}
