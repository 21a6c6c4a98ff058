using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Chooses the columns of a table that hold counts.</summary>
internal static class CountColumns
{
    /// <summary>The columns whose headers say that they are counts.</summary>
    public static List<RawColumn> Named(IEnumerable<RawColumn> candidates, ReadingOptions options) =>
        [.. candidates.Where(column => column.Name.IsCount && !(column.Name.IsSite && !HoldsNumbers(column, options)))];

    /// <summary>Beside a column that says it is the count, only those such as "in" and "out" are counts too.</summary>
    public static List<RawColumn> OfSteps(DatedRows dated, ReadingOptions options) =>
        Named(dated.Rest, options).Count > 0
            ? Numbers(dated, options, name => name.IsPlain)
            : Numbers(dated, options, _ => true);

    /// <summary>The named columns, and other numbers that nothing accounts for.</summary>
    public static List<RawColumn> Numbers(DatedRows dated, ReadingOptions options, Func<ColumnName, bool> isWanted)
    {
        var named = Named(dated.Rest, options);
        var isLabel = new Lazy<Func<RawColumn, bool>>(() => SiteColumns.LabelTest(dated.Rest, dated.Rows, dated.Key));
        var others = dated
            .Rest.Except(named)
            .Where(column =>
                column.Name is { IsNotCount: false, IsCalendar: false, IsSite: false, IsQualifier: false }
                && isWanted(column.Name)
                && HoldsNumbers(column, options)
                && column.Share(text => text[0] == '-') < 0.1
                && column.Share(text => Numerals.Parse(text, '.') > Limits.Count) < 0.9
                && !NumbersItsRows(column, dated)
                && !isLabel.Value(column)
            );
        return [.. dated.Rest.Intersect(named.Concat(others))];
    }

    /// <summary>
    /// Whether it is an index: of the table, of one that this was cut from, or of the rows of each date.
    /// </summary>
    public static bool NumbersItsRows(RawColumn column, DatedRows dated)
    {
        if (column.Texts.Count == column.Codes.Count && column.Texts.Count > 2)
        {
            var rises = column.Texts.Zip(column.Texts.Skip(1), (from, to) =>
                Numerals.Parse(to, '.') - Numerals.Parse(from, '.')
            );
            return column.Name.Text == "column 1" && dated.Rest.Count > 1
                ? rises.All(rise => rise > 0)
                : (column.Name.Text == "column 1" || column.Codes.Count >= 50) && rises.All(rise => rise == 1);
        }

        const int LeastRows = 12;
        bool Follows(int before, int row) =>
            column[row] == "1"
            || (
                dated.At(before).Time.Date == dated.At(row).Time.Date
                && ClockColumn.Whole(column[row]) - ClockColumn.Whole(column[before]) == 1
            );
        return dated.Rows.Count >= LeastRows
            && dated.Rest.Count > 1
            && dated.Rows.Zip(dated.Rows.Skip(1)).All(pair => Follows(pair.First, pair.Second))
            && column.Share(text => text == "1") < 0.7;
    }

    private static bool HoldsNumbers(RawColumn column, ReadingOptions options) =>
        column.Share(text => Numerals.IsNumber(text) || options.Missing?.Contains(text) is true) >= 0.5;
}
