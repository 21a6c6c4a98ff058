using NodaTime;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Holidays;

/// <summary>Reads a file with a date, or a start and an end, and optionally a name and an action.</summary>
internal static class HolidayFile
{
    private const int MostDays = 366;

    private static readonly Heading Date = Heading.Date with { Names = ["date", "ds"] };
    private static readonly Heading Action = Heading.Of(["action"], "action");
    private static readonly Heading Name = Heading.Of(
        ["name", "holiday"],
        "name holiday holidays event occasion title description feiertag bezeichnung nom fete nombre festivo naam",
        "public bank school of the"
    );

    /// <exception cref="RefusedFileException">The file is not a list of dates.</exception>
    public static IReadOnlyList<ListedHoliday> Read(AuxiliaryFile file) =>
        file.Read("date,name", [Date, .. RowPeriods.Headings], Read);

    private static List<ListedHoliday> Read(AuxiliaryTable table)
    {
        var (columns, rows) = Ranges(table) ?? SingleDates(table);
        var action = table.Column(Action);
        var name = NameColumn(table, columns);
        UnusedColumns.Note(table, [.. columns, .. new[] { name, action }.OfType<RawColumn>()]);
        bool IsRemoved(int row) =>
            action?[row].ToUpperInvariant() switch
            {
                null or "ADD" => false,
                "REMOVE" => true,
                var text when Bound.IsBlank(text) => false,
                _ => throw table.Refusal(
                    row,
                    $"{RefusedFileException.Quote(action[row])} is not an action.",
                    "Write add or remove."
                ),
            };
        List<ListedHoliday> holidays =
        [
            .. from each in rows
            from date in each.Dates
            select new ListedHoliday(date.ToDateOnly(), Words.Name(name?[each.Row] ?? ""), IsRemoved(each.Row)),
        ];
        return holidays.Count > 0 ? holidays : throw table.NoRows();
    }

    /// <summary>
    /// Release 0.1 passed over a synonym beside the heading date. Names change the forecasts, so such a file stays
    /// without them.
    /// </summary>
    private static RawColumn? NameColumn(AuxiliaryTable table, IReadOnlyList<RawColumn> dates)
    {
        var hasHeader = table.Raw.Columns.Any(column => column.IsNamed);
        var found = (hasHeader ? table.Matching(Name) : table.Raw.Columns).Except(dates).FirstOrDefault();
        if (found is null || Name.IsName(found.Name.Text) || !dates.Any(column => Date.IsName(column.Name.Text)))
        {
            return found;
        }

        table.Notes.Warn(
            $"{RawTable.Names([found])} is not used, so the holidays have no names and share one effect.",
            "Head it name, or notes if it holds remarks."
        );
        return null;
    }

    private static Listing SingleDates(AuxiliaryTable table)
    {
        var columns = RowDates.Columns(table, Date);

        // Holidays follow no grid, so the gaps between them say nothing of their order.
        var times = RowDates.Read(table, columns, DateOrderChoice.Of(table, columns, _ => 0), table.Notes);
        DateInterval At(int row) =>
            times.At(row)?.Time.Date is { } date ? new(date, date) : throw table.NotATime(row, times.Text(row));
        return new(columns, table.Rows(columns, row => times.At(row) is not null).Select(row => (row, At(row))));
    }

    /// <returns>Null if the table has a column of dates, or lacks a start or an end.</returns>
    private static Listing? Ranges(AuxiliaryTable table)
    {
        if (table.Matching(Date).Count > 0 || RowPeriods.Of(table) is not { Start: not null, HasOwnEnd: true } periods)
        {
            return null;
        }

        DateInterval At(int row)
        {
            var (start, end) = periods.At(row);
            var first = start?.Date ?? throw table.NotATime(row, periods.Start.Date[row]);
            var last = end?.PlusSeconds(-1).Date ?? first;
            return Period.DaysBetween(first, last) is >= 0 and < MostDays
                ? new(first, last)
                : throw table.Refusal(
                    row,
                    "The holiday ends before it starts, or over a year later.",
                    "Correct one of the two dates."
                );
        }

        return new(periods.Columns, table.Rows(periods.Columns, periods.HasDate).Select(row => (row, At(row))));
    }

    private sealed record Listing(IReadOnlyList<RawColumn> Columns, IEnumerable<(int Row, DateInterval Dates)> Rows);
}
