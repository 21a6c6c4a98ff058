using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Formats;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>The names of a table's columns, found among its title rows, units and the like.</summary>
/// <param name="FirstRow">The position of the first row after them.</param>
internal sealed record Header(int Line, string[] Names, int FirstRow)
{
    /// <param name="head">The first rows of the sheet; at least one.</param>
    public static Header Find(IReadOnlyList<Row> head, int? line, ReadingNotes notes)
    {
        if (line is null && CalendarHeader.Find(head) is { } across)
        {
            return new Header(head[across].Line, head[across].Cells, across + 1);
        }

        // Details above a table can hold a date or two, but not three in a row.
        int[][] dates =
        [
            .. head.Select(row =>
                row.Cells.Index().Where(cell => Stamp.IsDate(cell.Item)).Select(cell => cell.Index).ToArray()
            ),
        ];
        var data = Enumerable
            .Range(0, head.Count)
            .FirstOrDefault(i => dates.Skip(i).Take(3).All(columns => columns.Length > 0), Math.Min(head.Count, 50));

        // A counter may be named like a date.
        bool NamesTheDates(int i) =>
            i + 1 < head.Count
            && dates[i + 1].Any(column => !dates[i].Contains(column) && new ColumnName(head[i][column]).IsTime);
        data += data < head.Count && NamesTheDates(data) ? 1 : 0;
        bool[] hasDate = [.. dates.Select((columns, i) => columns.Length > 0 && !NamesTheDates(i))];
        int Merit(int i) =>
            head[i]
                .Cells.Sum(cell =>
                    cell.Length == 0 ? 0
                    : new ColumnName(cell).IsKnown ? 10
                    : Numerals.IsNumber(cell) ? 1
                    : 2
                );
        var found = line switch
        {
            null => Enumerable
                .Range(0, data)
                .Where(i => !hasDate[i])
                .Reverse()
                .DefaultIfEmpty(-1)
                .MaxBy(i => i < 0 ? 0 : Merit(i)),
            0 => -1,
            _ => Enumerable.Range(0, head.Count).FirstOrDefault(i => head[i].Line == line, -1) is >= 0 and var at
                ? at
                : throw new RefusedFileException(line.Value, "There is no header on this line.", "Correct headerLine."),
        };
        if (found < 0)
        {
            notes.Warn(
                "There is no header, so the columns are known by their content.",
                "Add one, or set timeColumns and countColumns."
            );
            return new Header(head[0].Line, [], 0);
        }

        // Rows of words alone under the header are units, or the second row of the header.
        var first = found + 1;
        while (
            first < head.Count
            && first < found + 3
            && head[first].Cells.All(cell => !cell.Any(char.IsAsciiDigit) || cell.Count(char.IsLetter) > 2)
            && !hasDate[first]
        )
        {
            first++;
        }

        if (found > 0 || first > 1)
        {
            notes.Assumptions.Add(
                $"The header is line {head[found].Line}. {first - 1} row(s) around it are titles or units."
            );
        }

        var (upper, lower) = first > found + 1 ? (found, found + 1) : (found - 1, found);
        var width = head.Skip(first)
            .Select(row => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1)
            .DefaultIfEmpty()
            .Max();
        string[] own =
        [
            .. Enumerable.Range(0, Math.Max(width, head[found].Cells.Length)).Select(column => head[found][column]),
        ];
        var used = own.Take(width).Skip(1).ToList();
        var isEnough = upper < 0 || (used.Distinct().Count() == used.Count && (upper != found || !used.Contains("")));
        return new Header(
            head[found].Line,
            isEnough ? head[found].Cells : Joined(head[upper], head[lower], own.Length),
            first
        );
    }

    /// <summary>
    /// The header that is known to be in a row. Every row below it is kept, since data may be words alone.
    /// </summary>
    public static Header At(IReadOnlyList<Row> head, int found)
    {
        var row = head[found];
        var repeats = row.Cells.Where(cell => cell.Length > 0).CountBy(cell => cell).Any(same => same.Value > 1);
        var isLower = repeats && found > 0 && head[found - 1].Cells.Count(cell => cell.Length > 0) > 1;
        return new Header(row.Line, isLower ? Joined(head[found - 1], row, row.Cells.Length) : row.Cells, found + 1);
    }

    /// <summary>Two rows as one: a name above holds for the columns after it, up to the next.</summary>
    private static string[] Joined(Row upper, Row lower, int width)
    {
        var group = "";
        return
        [
            .. Enumerable
                .Range(0, width)
                .Select(column =>
                {
                    group = upper[column].Length > 0 ? upper[column] : group;
                    var name = new ColumnName(lower[column]);
                    return name.IsCalendar || name.IsTime || name.IsSite
                        ? lower[column]
                        : $"{group} {lower[column]}".Trim();
                }),
        ];
    }
}
