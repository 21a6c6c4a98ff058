using ServerlessForecast.Pipeline.Input.Cells;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>
/// Tells a table's data from its totals, comments and footer. A row that may be damaged data is refused.
/// </summary>
internal static class DataRows
{
    public static List<int> Of(RawTable table, RowTimes times, ReadingNotes notes)
    {
        var last = Enumerable.Range(0, table.Lines.Count).LastOrDefault(row => times.At(row) is not null, -1);
        var (rows, skipped) = (new List<int>(), new List<int>());
        for (var row = 0; row < table.Lines.Count; row++)
        {
            if (times.At(row) is not null)
            {
                rows.Add(row);
                continue;
            }

            string[] cells = [.. table.Columns.Select(column => column[row]).Where(text => text.Length > 0)];
            var isWords = !cells.Any(text => char.IsAsciiDigit(text[0]));
            var isFooter = row > last && last >= 0 && (isWords || cells[0].EndsWith(':'));
            var isTotal =
                cells.Any(text => !char.IsAsciiDigit(text[0]) && ColumnName.IsTotal(text))
                && !times.Columns.All(column => column[row] is [>= '0' and <= '9', ..]);
            if (
                !isTotal
                && !isFooter
                && !(isWords && (cells.Length <= 1 || cells[0][0] == '#'))
                && !cells.All(Numerals.IsOutage)
            )
            {
                throw new RefusedFileException(
                    table.Lines[row],
                    $"{Quote(times.Text(row))} is not a timestamp between 1800 and 2200.",
                    "Write it like the others, or like 2025-01-31T07:00, or remove the row."
                );
            }

            skipped.Add(table.Lines[row]);
        }

        if (skipped.Count > 0)
        {
            notes.Assumptions.Add(
                $"{skipped.Count} row(s) of totals or remarks were passed over, from line {skipped[0]}."
            );
        }

        return rows;
    }

    /// <summary>A row with too many fields has shifted its values, and one with too few was probably cut off.</summary>
    /// <param name="needed">The fields that every row must have.</param>
    public static void CheckWidths(RawTable table, IEnumerable<int> rows, int needed)
    {
        foreach (var row in rows.Where(row => table.Widths[row] > table.Columns.Count || table.Widths[row] < needed))
        {
            throw new RefusedFileException(
                table.Lines[row],
                $"The row has {table.Widths[row]} fields and the header has {table.Columns.Count}.",
                "Give every row all its separators, and put a field that holds one between a pair of quotes."
            );
        }
    }
}
