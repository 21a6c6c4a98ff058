using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Sums a site's events by step, from its first event to its last.</summary>
internal static class EventBins
{
    /// <param name="interval">An hour or less. Events that have dates alone are binned by day.</param>
    public static SiteReadings Of(WrittenSeries events, GridInterval interval, DateTimeZone zone, ReadingNotes notes)
    {
        interval = events.Rows.All(row => row.Time.TimeOfDay == LocalTime.Midnight) ? GridInterval.Day : interval;
        SiteTimeline.RefuseIfTooLong(events.Site, events.Rows, interval);
        var bins = new Dictionary<Instant, double>();
        foreach (var row in events.Rows)
        {
            var start = Coarsening.StartOf(Stamp.InZone(row.Time, row.Offset, zone), interval);
            bins[start] = bins.GetValueOrDefault(start) + (row.Count ?? 0);
        }

        var (grid, last) = (TimeGrid.From(bins.Keys.Min(), interval, zone), bins.Keys.Max());
        Instant[] starts =
        [
            .. Enumerable
                .Range(0, int.MaxValue)
                .Select(grid.InstantAt)
                .TakeWhile(start => start <= last)
                .Union(bins.Keys)
                .Order(),
        ];

        // A time-lapse camera has a row even when it sees nothing, so a step without one is an outage.
        var isTimeLapse =
            events.Rows.Any(row => row.Count == 0) && bins.Count > 0.5 * starts.Length && AreEvenlySpaced(events.Rows);
        notes.WarnOnce(
            events.Site,
            isTimeLapse
                ? $"Rows are time-lapse images, summed to {interval}. A step without one is an outage."
                : $"Rows are events, summed to {interval}. A step without any is a zero, so list real outages with --outages."
        );
        return new SiteReadings(
            events.Site,
            interval,
            [
                .. starts.Select(start => new Reading(
                    start,
                    bins.TryGetValue(start, out var sum) ? sum
                        : isTimeLapse ? null
                        : 0
                )),
            ]
        );
    }

    /// <summary>Whether most rows follow the one before by one and the same number of minutes.</summary>
    private static bool AreEvenlySpaced(List<WrittenRow> rows) =>
        rows.Zip(rows.Skip(1), (a, b) =>
                Math.Round((b.Time.ToDateTimeUnspecified() - a.Time.ToDateTimeUnspecified()).TotalMinutes)
            )
            .Where(minutes => minutes != 0)
            .CountBy(minutes => minutes)
            .Any(same => same.Value > rows.Count / 2);
}
