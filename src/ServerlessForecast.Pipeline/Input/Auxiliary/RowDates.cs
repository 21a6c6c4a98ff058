using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>
/// Finds the columns that give each row one date, and leaves their reading to <see cref="RowTimes"/>.
/// </summary>
internal static class RowDates
{
    /// <summary>One column of dates or timestamps, or those of the year, the month and the day.</summary>
    public static List<RawColumn> Columns(AuxiliaryTable table, Heading heading)
    {
        var raw = table.Raw;
        if (raw.Lines.Count == 0)
        {
            throw table.NoRows();
        }

        List<RawColumn> named = [.. raw.Columns.Where(column => heading.IsName(column.Name.Text))];
        var dates = table.File.Options.TimeColumns is [var chosen, ..]
            ? raw.Named(chosen)
            : DateColumn.Best(raw with { Columns = named }) ?? DateColumn.Best(raw);
        return dates is not null ? [dates]
            : raw.Columns.Any(column => column.Name.IsYear) && raw.Columns.Any(column => column.Name.IsMonth)
                ? [.. raw.Columns.Where(column => column.Name.IsYear || column.Name.IsMonth || column.Name.IsDay)]
            : named.Count > 0 ? [named[0]]
            : throw table.BadHeader("No column holds dates.");
    }

    /// <summary>Reads the dates alone, whatever other columns hold.</summary>
    public static RowTimes Read(AuxiliaryTable table, List<RawColumn> dates, DateOrder order, ReadingNotes notes) =>
        Read(table.Raw with { Columns = dates }, dates is [var only] ? [only.Name.Text] : null, order, notes)!;

    /// <summary>A zone has two offsets, so a daily reading at 04:00-05:00 is not taken for a range of hours.</summary>
    /// <param name="timeColumns">Null to find them.</param>
    public static RowTimes? Read(
        RawTable raw,
        IReadOnlyList<string>? timeColumns,
        DateOrder order,
        ReadingNotes notes
    ) =>
        RowTimes.Find(
            raw,
            hasHourColumns: false,
            new ReadingOptions { DateOrder = order, TimeColumns = timeColumns },
            notes,
            leastRanges: 3
        );
}
