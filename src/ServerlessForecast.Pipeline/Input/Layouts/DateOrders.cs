using NodaTime;
using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Settles whether 01/02/03 is day, month or year first, from all the dates of a file.</summary>
internal static class DateOrders
{
    /// <param name="stamps">Those whose order is open.</param>
    /// <param name="isSubDaily">Whether the counts are finer than days, which rules out one date in each month.</param>
    /// <returns>Null if it cannot be told.</returns>
    public static DateOrder? Settle(IEnumerable<Stamp> stamps, bool isSubDaily)
    {
        var ranked = Possible(stamps)
            .Select(reading => (reading.Order, Fill: Fill(reading.Dates, isSubDaily)))
            .OrderByDescending(reading => reading.Fill)
            .ToList();
        return ranked.Count == 1 || ranked[0].Fill > 2 * ranked[1].Fill ? ranked[0].Order : null;
    }

    /// <summary>The orders in which the dates exist, with those dates. Orders that agree are given once.</summary>
    public static List<(DateOrder Order, LocalDate[] Dates)> Possible(IEnumerable<Stamp> stamps)
    {
        Stamp[] dates = [.. stamps.Select(stamp => stamp with { Seconds = 0, Offset = null }).Distinct()];
        var readings = Enum.GetValues<DateOrder>()
            .Select(order =>
                (Order: order, Dates: dates.Select(date => date.DateIn(order)).OfType<LocalDate>().ToArray())
            )
            .ToList();

        // An order in which some date does not exist is out. If all are, the best is kept, and that date is refused.
        var most = readings.Max(reading => reading.Dates.Length);
        readings.RemoveAll(reading => reading.Dates.Length < most);
        if (dates.All(date => date.IsDotted) && readings[0].Order == DateOrder.Dmy)
        {
            readings.RemoveAll(reading => reading.Order == DateOrder.Mdy);
        }

        return
        [
            .. readings.DistinctBy(reading =>
                string.Join(' ', reading.Dates.Select(date => date.ToDateOnly().DayNumber))
            ),
        ];
    }

    /// <summary>What a file's notes say of its order.</summary>
    public static string Note(DateOrder order) => $"Dates are in the order {$"{order}".ToLowerInvariant()}.";

    /// <summary>The order that some files' notes agree on; null if they give none or several.</summary>
    public static DateOrder? Noted(IReadOnlyCollection<string> notes) =>
        Enum.GetValues<DateOrder>()
            .Where(order => notes.Any(note => note.EndsWith(Note(order), StringComparison.Ordinal)))
            .ToList()
            is [var only]
            ? only
            : null;

    /// <summary>The share of the days, weeks or months from the first date to the last that are present.</summary>
    private static double Fill(LocalDate[] dates, bool isSubDaily)
    {
        if (dates.Length == 0)
        {
            return 0;
        }

        var (first, last) = (dates.Min(), dates.Max());
        var days = Period.DaysBetween(first, last);
        var steps =
            isSubDaily ? days
            : dates.All(date => date.Day == 1) || dates.All(date => date.PlusDays(1).Day == 1)
                ? Math.Round(days / 30.44)
            : dates.All(date => date.DayOfWeek == first.DayOfWeek) ? days / 7
            : days;
        return dates.Length / (steps + 1);
    }
}
