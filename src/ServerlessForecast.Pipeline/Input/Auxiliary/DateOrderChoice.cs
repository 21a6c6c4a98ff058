using NodaTime;
using NodaTime.Text;
using NodaTime.TimeZones;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>
/// Chooses how to read 04/03/2025. A short list often cannot settle that, so where counts would be refused it follows
/// the run's other dates, or else is read with a doubt.
/// </summary>
internal static class DateOrderChoice
{
    /// <param name="evidence">How well an order suits the table. Only the best are considered.</param>
    public static DateOrder Of(AuxiliaryTable table, IReadOnlyList<RawColumn> columns, Func<DateOrder, int> evidence)
    {
        var (file, open) = (table.File, OpenStamps(columns));
        if (open.Count == 0)
        {
            return DateOrder.Ymd;
        }

        var orders = file.Options.DateOrder is { } set ? [set] : Likeliest(open, evidence);
        var order = orders.MinBy(each => (each != file.UsualOrder, each != CustomIn(file.Zone)));
        table.Notes.Assumptions.Add(DateOrders.Note(order));
        if (orders.Count > 1 && order != file.UsualOrder)
        {
            var (line, text, date) = (
                from row in Enumerable.Range(0, table.Raw.Lines.Count)
                from column in columns
                let stamp = Stamp.Parse(column[row])
                where orders.DistinctBy(each => stamp?.DateIn(each)).Count() > 1
                select (table.Raw.Lines[row], column[row], stamp?.DateIn(order))
            ).First();
            var reading = date is { } known
                ? LocalDatePattern.CreateWithInvariantCulture("d MMMM uuuu").Format(known)
                : "no date";
            table.Notes.Warn(
                $"Nothing settles the order of its dates, so {Quote(text)} in line {line} is taken to be {reading}.",
                $"Write them like 2025-01-31, or set dateOrder {file.InSettings}."
            );
        }

        return order;
    }

    /// <summary>The dates of some columns whose order the text leaves open.</summary>
    public static List<Stamp> OpenStamps(IEnumerable<RawColumn> columns) =>
        [
            .. columns
                .SelectMany(column => column.Texts)
                .Select(Stamp.Parse)
                .OfType<Stamp>()
                .Where(stamp => stamp.Order is null),
        ];

    private static List<DateOrder> Likeliest(List<Stamp> open, Func<DateOrder, int> evidence)
    {
        var best = DateOrders
            .Possible(open)
            .GroupBy(reading => evidence(reading.Order))
            .MaxBy(same => same.Key)!
            .ToList();

        // A year of two digits seldom comes first, and not if that scatters the dates over more years.
        static int Years(LocalDate[] dates) => dates.DistinctBy(date => date.Year).Count();
        best.RemoveAll(reading => reading.Order == DateOrder.Ymd && Years(reading.Dates) > Years(best[0].Dates));
        return best.ConvertAll(reading => reading.Order);
    }

    private static DateOrder CustomIn(DateTimeZone zone)
    {
        var zones = TzdbDateTimeZoneSource.Default;
        var isAmerican =
            zones.CanonicalIdMap.TryGetValue(zone.Id, out var id)
            && zones.ZoneLocations!.Any(place => place.ZoneId == id && place.CountryCode == "US");
        return isAmerican ? DateOrder.Mdy : DateOrder.Dmy;
    }
}
