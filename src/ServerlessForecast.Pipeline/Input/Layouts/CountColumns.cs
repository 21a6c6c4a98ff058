using ServerlessForecast.Pipeline.Input.Cells;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Chooses the columns of a table that hold counts, and reads them.</summary>
internal static class CountColumns
{
    /// <param name="candidates">The columns that do not give the time.</param>
    /// <param name="isLabel">Whether a column's numbers describe the site, as an id or a coordinate does.</param>
    /// <param name="areEvents">In a list of events, other numbers describe the event and are no counts.</param>
    public static List<RawColumn> Choose(
        IReadOnlyList<RawColumn> candidates,
        bool areEvents,
        Func<RawColumn, bool> isLabel,
        ReadingOptions options
    )
    {
        bool IsNumber(string text) => Numerals.IsNumber(text) || options.Missing?.Contains(text) is true;
        var named = candidates
            .Where(column => column.Name.IsCount && !(column.Name.IsSite && column.Share(IsNumber) < 0.5))
            .ToList();
        var others = candidates
            .Except(named)
            .Where(column =>
                column.Name is { IsNotCount: false, IsCalendar: false, IsSite: false, IsQualifier: false }
                && column.Share(IsNumber) >= 0.5
                && column.Share(text => text[0] == '-') < 0.1
                && !NumbersItsRows(column)
                && !isLabel(column)
            );

        // Beside a column that says it is the count, only those such as "in" and "out" are counts too.
        var chosen =
            areEvents ? named
            : named.Count > 0 ? named.Concat(others.Where(column => column.Name.IsPlain))
            : others;
        return [.. candidates.Intersect(chosen)];
    }

    /// <summary>Each column's value in each of the rows; null for an outage.</summary>
    public static Func<int, double?>[] Read(
        RawTable table,
        IReadOnlyList<RawColumn> columns,
        IReadOnlyList<int> rows,
        char? knownMark,
        ReadingOptions options,
        ReadingNotes notes
    )
    {
        bool IsOutage(string text) =>
            Numerals.IsOutage(text) || options.Missing?.Contains(text, StringComparer.OrdinalIgnoreCase) is true;
        var texts = columns
            .SelectMany(column => rows.Select(row => column.Codes[row]).Distinct().Select(code => column.Texts[code]))
            .Distinct()
            .ToLookup(IsOutage);
        if (texts[true].Any(text => text.Length > 0))
        {
            notes.Assumptions.Add($"Outages are written as {ReadingNotes.List(texts[true])}.");
        }

        var (mark, matters) = (knownMark is { } known ? (known, false) : Numerals.DecimalMark(texts[false]))
            ?? throw DoubtfulMark(table, columns, rows);
        if (matters)
        {
            notes.Warn(
                $"The decimal mark is taken to be '{mark}', so 1.250 is {(mark == '.' ? "1¼" : "1250")} and 1,250 is {(mark == '.' ? "1250" : "1¼")}.",
                "If not, set decimalMark."
            );
        }

        var values = texts[false]
            .ToDictionary(
                text => text,
                text =>
                    Numerals.Parse(text, mark) is >= 0 and <= Limits.Count and var count ? Math.Abs(count) : double.NaN
            );
        return
        [
            .. columns.Select<RawColumn, Func<int, double?>>(column =>
            {
                double?[] byCode =
                [
                    .. column.Texts.Select(text =>
                        values.TryGetValue(text, out var value) ? value
                        : text.Length == 0 && options.BlanksAreZero ? 0
                        : (double?)null
                    ),
                ];
                return row =>
                    byCode[column.Codes[row]] is not double.NaN
                        ? byCode[column.Codes[row]]
                        : throw new RefusedFileException(
                            table.Lines[row],
                            $"{Quote(column[row])} in the column {Quote(column.Name.Text)} is not a count.",
                            "Write a number from 0 to 1000000000, or leave the field empty for an outage, or add the text to the setting missing."
                        );
            }),
        ];
    }

    /// <summary>Notes each column that is the sum of the columns next to it, or of all the others.</summary>
    public static void NoteSums(
        IReadOnlyList<RawColumn> columns,
        Func<int, double?>[] values,
        IReadOnlyList<int> rows,
        ReadingNotes notes
    )
    {
        const int MostParts = 12;
        int[] sample = [.. rows.Where((_, i) => i % (1 + (rows.Count / 500)) == 0)];
        bool IsSum(int total, int[] parts) =>
            sample.All(row => Math.Abs((values[total](row) ?? 0) - parts.Sum(part => values[part](row) ?? 0)) < 1e-6)
            && parts.Count(part => sample.Any(row => values[part](row) > 0)) >= 2;
        for (var i = 0; i < columns.Count && columns.Count > 2; i++)
        {
            var neighbours = Enumerable
                .Range(2, MostParts - 1)
                .SelectMany(size => new[] { Enumerable.Range(i + 1, size), Enumerable.Range(i - size, size) });
            var candidates =
                i == 0 || i == columns.Count - 1
                    ? neighbours.Append(Enumerable.Range(0, columns.Count).Except([i]))
                    : neighbours;
            if (
                candidates
                    .Select(parts => parts.ToArray())
                    .FirstOrDefault(parts => parts[0] >= 0 && parts[^1] < columns.Count && IsSum(i, parts)) is
                { } found
            )
            {
                notes.Assumptions.Add(
                    $"{Quote(columns[i].Name.Text)} is the sum of {RawTable.Names(found.Select(part => columns[part]))}, so do not add it to them."
                );
            }
        }
    }

    private static bool NumbersItsRows(RawColumn column) =>
        (column.Name.Text == "column 1" || column.Codes.Count >= 50)
        && column.Texts.Count == column.Codes.Count
        && column.Texts.Count > 2
        && column
            .Texts.Zip(column.Texts.Skip(1))
            .All(pair => Numerals.Parse(pair.Second, '.') - Numerals.Parse(pair.First, '.') == 1);

    private static RefusedFileException DoubtfulMark(
        RawTable table,
        IReadOnlyList<RawColumn> columns,
        IReadOnlyList<int> rows
    )
    {
        var (line, text) = rows.SelectMany(row => columns.Select(column => (table.Lines[row], Text: column[row])))
            .First(cell => Numerals.Parse(cell.Text, '.') != Numerals.Parse(cell.Text, ','));
        return new RefusedFileException(
            line,
            $"The mark in {Quote(text)} could be a decimal mark or separate thousands.",
            "Set decimalMark (--decimal-mark) to a point or a comma."
        );
    }
}
