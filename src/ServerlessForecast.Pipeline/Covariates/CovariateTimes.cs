using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Covariates;

/// <summary>Finds the time of each row of covariates.</summary>
internal static class CovariateTimes
{
    public static Heading Heading { get; } =
        Heading.Of(
            ["timestamp", "date", "datetime", "time", "ds"],
            "timestamp date datetime time day datum zeit zeitpunkt zeitstempel fecha horodatage year month hour",
            "local utc gmt of the"
        );

    /// <summary>
    /// A column of hours is part of the time only if it tells apart the rows of a date. Otherwise it may be a
    /// covariate, as hours of sunshine are.
    /// </summary>
    public static RowTimes Of(AuxiliaryTable table, RowSites sites)
    {
        var (raw, dates) = (table.Raw, RowDates.Columns(table, Heading));
        var open = DateOrderChoice.OpenStamps(dates);
        var regular = DateOrders.Settle(
            open,
            open.Exists(stamp => stamp.Seconds > 0) || raw.Columns.Any(column => column.Name.IsHour)
        );
        var order = DateOrderChoice.Of(table, dates, tried => tried == regular ? 1 : 0);
        if (table.File.Options.TimeColumns is { } chosen)
        {
            return RowDates.Read(raw, chosen, order, table.Notes)!;
        }

        var (dateNotes, clockNotes) = (new ReadingNotes(), new ReadingNotes());
        var byDate = RowDates.Read(table, dates, order, dateNotes);
        List<int> rows = [.. Enumerable.Range(0, raw.Lines.Count).Where(row => byDate.At(row) is not null)];
        int Distinct(RowTimes times) =>
            rows.Where(row => times.At(row) is not null).DistinctBy(row => (sites.At(row), times.At(row))).Count();
        var (apart, others) = (
            Distinct(byDate),
            raw.Columns.Except(dates).Where(column => !DateColumn.HoldsDates(column))
        );
        var byClock =
            apart < rows.Count
                ? RowDates.Read(raw with { Columns = [.. dates, .. others] }, null, order, clockNotes)
                : null;
        var hasClock =
            byClock is not null
            && Distinct(byClock) > apart
            && 2 * rows.Count(row => byClock.At(row) is not null) > rows.Count;
        table.Notes.Add("", hasClock ? clockNotes : dateNotes);
        return hasClock ? byClock! : byDate;
    }
}
