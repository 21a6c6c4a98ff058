using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>A row for each month and a column for each year.</summary>
internal static class YearColumns
{
    public static ColumnRoles? Match(CountTable table)
    {
        var raw = table.Raw;
        var years = raw.Headed(name => YearLabel.Of(name)?.First);
        int? Month(RawColumn column, string text) =>
            MonthNames.Of(text)
            ?? (column.Name.IsMonth && ClockColumn.Whole(text) is >= 1 and <= 12 and var number ? number : null);
        if (
            table.Options is not { CountColumns: null, TimeColumns: null }
            || years.Count == 0
            || raw.Columns.FirstOrDefault(column => column.Share(text => Month(column, text) is not null) > 0.5)
                is not { } month
            || DateColumn.Find(raw) is not null
        )
        {
            return null;
        }

        var months = month.Texts.ConvertAll(text => Month(month, text));
        var rows = DataRows.Of(raw, [month], row => months[month.Codes[row]] is not null, table.Notes);
        var first = YearLabel.FirstMonth(months.OfType<int>());
        table.Notes.Assumptions.Add(
            $"The month is in {RawTable.Names([month])}, and {years.Count} column(s) are years."
        );
        Field Of(RawColumn column, YearLabel label) =>
            new(column, row =>
                column[row].Length == 0
                    ? null
                    : new(label.Start(months[month.Codes[row]]!.Value, first, raw.HeaderLine))
            );
        return new(
            RowKind.Step,
            rows,
            [month],
            table.Sites(raw.Columns.Except([month, .. years.Keys]), rows, row => month.Codes[row]),
            [.. years.OrderBy(year => year.Value).Select(year => Of(year.Key, YearLabel.Of(year.Key.Name.Text)!))]
        )
        {
            RunsDown = true,
        };
    }
}
