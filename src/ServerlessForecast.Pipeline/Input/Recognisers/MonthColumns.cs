using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>A row for each year and a column for each month.</summary>
internal static class MonthColumns
{
    public static ColumnRoles? Match(CountTable table)
    {
        var (raw, months) = (table.Raw, table.Raw.Headed(MonthNames.Of));
        if (
            table.Options.CountColumns is not null
            || months.Count < CalendarHeader.LeastColumns
            || months.Values.Distinct().Count() < months.Count
            || raw
                .Columns.Except(months.Keys)
                .Where(column => column.Share(text => YearLabel.Of(text) is not null) > 0.5)
                .MinBy(column => !column.Name.IsYear)
                is not { } year
            || (
                months.Count < 12
                && raw.Columns.Except([year]).Any(column => column.Name.IsMonth || DateColumn.HoldsDates(column))
            )
        )
        {
            return null;
        }

        var (years, first) = (year.Texts.ConvertAll(YearLabel.Of), YearLabel.FirstMonth(months.Values));
        var rows = DataRows.Of(raw, [year], row => years[year.Codes[row]] is not null, table.Notes);
        table.Notes.Assumptions.Add(
            $"The year is in {RawTable.Names([year])}, and {months.Count} columns are its months."
        );

        // The months before a site opened, and those still to come, are empty too. They are not a part of its record.
        RowTime? At(int row, RawColumn column, int month) =>
            column[row].Length == 0 ? null : new(years[year.Codes[row]]!.Start(month, first, raw.Lines[row]));
        return new(
            RowKind.Step,
            rows,
            [year],
            table.Sites(raw.Columns.Except([year, .. months.Keys]), rows, row => year.Codes[row], hasStepsAcross: true),
            [.. months.Select(month => new Field(month.Key, row => At(row, month.Key, month.Value)))]
        );
    }
}
