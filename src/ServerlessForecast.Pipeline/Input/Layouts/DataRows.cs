using ServerlessForecast.Pipeline.Input.Cells;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>
/// Tells a table's data from its totals, comments and footer. A row that may be damaged data is refused.
/// </summary>
internal static class DataRows
{
    /// <param name="times">The columns that give a row's time.</param>
    public static List<int> Of(
        RawTable table,
        IReadOnlyList<RawColumn> times,
        Func<int, bool> hasTime,
        ReadingNotes notes
    )
    {
        var (rows, skipped) = (new List<int>(), new List<int>());
        for (var row = 0; row < table.Lines.Count; row++)
        {
            (hasTime(row) ? rows : skipped).Add(row);
        }

        var sums = new Lazy<List<(RawColumn, double)>>(() => Sums(table.Columns.Except(times), rows));
        foreach (
            var row in skipped.Where(row => !IsRemark(table, times, row, isLast: rows.Count > 0 && row > rows[^1]))
        )
        {
            // A row of totals need not say so, and may have the number of rows in place of a time.
            if (
                !times.All(column => column[row].Length == 0 || Numerals.IsNumber(column[row]))
                || !sums.Value.Exists(sum => Number(sum.Item1[row]) is { } total && Math.Abs(total - sum.Item2) < 0.01)
            )
            {
                throw new RefusedFileException(
                    table.Lines[row],
                    $"{Quote(string.Join(' ', times.Select(column => column[row])).Trim())} is not a timestamp "
                        + "between 1800 and 2200.",
                    "Write it like the others, or like 2025-01-31T07:00, or remove the row."
                );
            }
        }

        if (skipped.Count > 0)
        {
            notes.Assumptions.Add(
                $"{skipped.Count} row(s) of totals or remarks were passed over, from line {table.Lines[skipped[0]]}."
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

    /// <param name="isLast">Whether it comes after all the data.</param>
    private static bool IsRemark(RawTable table, IReadOnlyList<RawColumn> times, int row, bool isLast)
    {
        string[] cells = [.. table.Columns.Select(column => column[row]).Where(text => text.Length > 0)];
        var isWords = !cells.Any(text => char.IsAsciiDigit(text[0]));
        var isSentence =
            Words.Of(table.Columns[0][row]).Count(word => char.IsLetter(word[0])) >= 4
            && (cells.Length == 1 || times.Contains(table.Columns[0]));
        var isFooter = isLast && (isWords || cells[0].EndsWith(':') || isSentence);
        var isTotal =
            cells.Any(text => !char.IsAsciiDigit(text[0]) && ColumnName.IsTotal(text))
            && !times.All(column => column[row] is [>= '0' and <= '9', ..]);
        return isTotal
            || isFooter
            || (isWords && (cells.Length <= 1 || cells[0][0] == '#'))
            || cells.All(Numerals.IsOutage);
    }

    /// <summary>Each column's sum, where no one row makes up all of it.</summary>
    private static List<(RawColumn, double)> Sums(IEnumerable<RawColumn> columns, List<int> rows) =>
        [
            .. from column in columns
            let numbers = column.Texts.ConvertAll(text => Numerals.IsOutage(text) ? 0 : Number(text) ?? 0)
            let sum = rows.Sum(row => numbers[column.Codes[row]])
            where rows.Count > 2 && sum > rows.Max(row => numbers[column.Codes[row]])
            select (column, sum),
        ];

    private static double? Number(string text) => Numerals.Parse(text, '.') ?? Numerals.Parse(text, ',');
}
