using ServerlessForecast.Pipeline.Input.Cells;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Reads the numbers in the columns of counts.</summary>
internal static class CountValues
{
    /// <summary>Each column's value in each of the rows; null for an outage.</summary>
    public static Func<int, double?>[] Read(
        RawTable table,
        IReadOnlyList<RawColumn> columns,
        IReadOnlyList<int> rows,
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

        char? knownMark = options.DecimalMark?[0] ?? (table.IsTyped ? '.' : null);
        var areCommasThousands =
            table.IsCommaSeparated && !texts[false].Any(text => text.Contains('.', StringComparison.Ordinal));
        var (mark, matters) = (knownMark is { } known ? (known, false) : Numerals.DecimalMark(texts[false]))
            ?? (areCommasThousands ? ('.', true) : ((char, bool)?)null)
            ?? throw DoubtfulMark(table, columns, rows);
        if (matters)
        {
            notes.Warn(
                $"The decimal mark is taken to be '{mark}', so 1.250 is {(mark == '.' ? "1¼" : "1250")} and "
                    + $"1,250 is {(mark == '.' ? "1250" : "1¼")}.",
                $"If not, set {OptionText.To("decimalMark", mark == '.' ? "," : ".")}."
            );
        }

        var negatives = texts[false].Where(text => Numerals.Parse(text, mark) < 0).ToHashSet();
        WarnOfNegatives(table, columns, rows, negatives, notes);
        var values = texts[false]
            .Except(negatives)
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
                            "Write a number from 0 to 1000000000. If it means an outage, leave the field empty "
                                + "or set "
                                + $"{OptionText.ToIfPlain("missing", [.. options.Missing ?? [], column[row]])}."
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
                    $"{Quote(columns[i].Name.Text)} is the sum of "
                        + $"{RawTable.Names(found.Select(part => columns[part]))}, so do not add it to them."
                );
            }
        }
    }

    /// <summary>A net count, as of fish up a ladder less those that fell back, does not say how many passed.</summary>
    private static void WarnOfNegatives(
        RawTable table,
        IReadOnlyList<RawColumn> columns,
        IReadOnlyList<int> rows,
        HashSet<string> negatives,
        ReadingNotes notes
    )
    {
        var holders = columns.Where(column => negatives.Count > 0 && column.Texts.Exists(negatives.Contains)).ToList();
        var lines = holders
            .SelectMany(column => rows.Where(row => negatives.Contains(column[row])))
            .Select(row => table.Lines[row])
            .ToList();
        if (lines.Count > 0)
        {
            notes.Warn(
                $"{lines.Count} negative number(s) in {RawTable.Names(holders)}, from line {lines.Min()}, are "
                    + "taken as outages. If they are net counts, the totals are too high.",
                "Give each direction a column of its own. If they mark outages, list them in missing."
            );
        }
    }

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
            $"If a point marks decimals, set {OptionText.To("decimalMark", ".")}; if a comma does, set "
                + $"{OptionText.To("decimalMark", ",")}."
        );
    }
}
