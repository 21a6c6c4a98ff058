using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>
/// Recognises units, totals and footers. It is stricter than <see cref="DataRows"/>, because here a row of words
/// alone may be a holiday or a closure that was written wrongly.
/// </summary>
internal static class Remarks
{
    private const int MostUnitRows = 2;

    private static readonly HashSet<string> TimeUnits = Words.Set(
        """
        yyyy yy mm dd hh ss jjjj tt aaaa jj ddthh thh yyyymmdd hhmm date time datetime day days ts local utc gmt iso
        text
        """
    );

    /// <summary>Words of a rule such as "first Monday each month", which is to be refused and not lost.</summary>
    private static readonly HashSet<string> Recurrences = Words.Set(
        "every each monday tuesday wednesday thursday friday saturday sunday weekend weekends"
    );

    /// <param name="row">One that cannot be read as data.</param>
    /// <param name="keys">The columns that a row of data must fill some of.</param>
    public static bool AreIn(RawTable table, int row, IReadOnlyList<RawColumn> keys)
    {
        string[] cells = [.. table.Columns.Select(column => column[row]).Where(text => !Numerals.IsMissing(text))];
        if (cells is not [var first, ..])
        {
            return true;
        }

        var isShort = table.Widths[row] < table.Columns.Count;
        var words = Words.Of(first);
        var isProse = words.Count(word => char.IsLetter(word[0])) >= 3 && !words.Any(Recurrences.Contains);
        var areUnits =
            row < MostUnitRows
            && !cells.Any(Numerals.IsNumber)
            && keys.All(key =>
                Numerals.IsMissing(key[row]) || key[row][0] is '(' or '[' || Words.Of(key[row]).All(TimeUnits.Contains)
            );

        // A row that starts like a remark and holds a date too is data, of a site such as '#2' or 'Mean Creek'.
        var isUndated = !keys.Any(key => key[row] != first && key[row] is [>= '0' and <= '9', ..]);
        return areUnits
            || first.EndsWith(':')
            || (
                !char.IsAsciiDigit(first[0])
                && isUndated
                && (
                    IsMarked(first) || IsSummary(first) || (cells.Length == 1 ? isShort || isProse : isShort && isProse)
                )
            );
    }

    /// <summary>Whether it is written as a comment or a detail, such as "Source: the council".</summary>
    public static bool IsMarked(string text) =>
        text is ['#' or '*' or '©', ..] || text.Contains(": ", StringComparison.Ordinal) || text.EndsWith(':');

    private static bool IsSummary(string text) =>
        ColumnName.IsTotal(text) || Words.Of(text) is ["min" or "max" or "minimum" or "maximum" or "avg" or "count"];
}
