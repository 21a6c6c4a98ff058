using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>A row for each site and a column for each date.</summary>
internal static class DateColumns
{
    public static ColumnRoles? Match(CountTable table)
    {
        var (raw, dates) = (table.Raw, table.Raw.Headed(Stamp.Parse));
        if (
            table.Options is not { CountColumns: null, TimeColumns: null }
            || dates.Count < CalendarHeader.LeastColumns
            || DateColumn.Find(raw) is not null
        )
        {
            return null;
        }

        var order = RowTimes.Order(
            [.. dates.Values.Cast<Stamp?>()],
            dates.Values.Any(stamp => stamp.Seconds > 0),
            table.Options,
            table.Notes,
            i => (raw.HeaderLine, dates.GetAt(i).Key.Name.Text)
        );
        RawColumn[] others = [.. raw.Columns.Except(dates.Keys)];
        var clock = others.FirstOrDefault(column =>
            column.Name.IsHour || column.Share(text => Clock.Parse(text) is not null && !Numerals.IsNumber(text)) > 0.5
        )
            is { } hours
            ? ClockColumn.Read(hours, table.Notes)
            : null;
        List<int> rows = clock is not null
            ? DataRows.Of(raw, [clock.Column], row => clock.At(row) is not null, table.Notes)
            : [.. Enumerable.Range(0, raw.Lines.Count).Where(row => dates.Keys.Any(column => column[row].Length > 0))];
        Field Of(RawColumn column, Stamp stamp)
        {
            var day = stamp.DateIn(order)
                ?? throw new RefusedFileException(
                    raw.HeaderLine,
                    $"{RawTable.Names([column])} is not a date between 1800 and 2200.",
                    "Write it like the others."
                );
            return new(column, row => new(day.AtMidnight().PlusSeconds(clock?.At(row) ?? stamp.Seconds), stamp.Offset));
        }

        RawColumn[] times = clock is null ? [] : [clock.Column];
        var sites = table.Sites(others.Except(times), rows, row => clock?.At(row) ?? 0, hasStepsAcross: clock is null);
        table.Notes.Assumptions.Add($"{dates.Count} columns are dates.");
        return new(RowKind.Step, rows, times, sites, [.. dates.Select(date => Of(date.Key, date.Value))])
        {
            RunsDown = true,
            AreEnds = table.Options.Stamps == StampPosition.End,
        };
    }
}
