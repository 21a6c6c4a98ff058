using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>Sums a site's events by step, from its first event to its last.</summary>
internal static class EventBins
{
    /// <param name="interval">An hour or less. Events that have dates alone are binned by day.</param>
    public static SiteReadings Of(
        WrittenSeries events,
        GridInterval interval,
        DateTimeZone zone,
        ReadingOptions options,
        ReadingNotes notes
    )
    {
        var isCumulative = options.Values == ValueKind.Cumulative;
        interval = events.Rows.All(row => row.Time.TimeOfDay == LocalTime.Midnight) ? GridInterval.Day : interval;
        SiteTimeline.RefuseIfTooLong(events.Site, events.Rows, interval);
        var bins = new Dictionary<Instant, double>();
        foreach (
            var row in isCumulative
                ? events
                    .Rows.Where(row => row.Count is not null)
                    .OrderBy(row => row.Time)
                    .DefaultIfEmpty(events.Rows[0])
                : events.Rows
        )
        {
            var start = row.StepStart(interval, zone);
            bins[start] = (isCumulative ? 0 : bins.GetValueOrDefault(start)) + (row.Count ?? 0);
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
            options.Blanks != BlankKind.Zero
            && events.Rows.Any(row => row.Count == 0)
            && bins.Count > 0.5 * starts.Length
            && AreEvenlySpaced(events.Rows);
        var (detail, remedy) =
            isCumulative
                ? (
                    $"Rows are readings at any time. The last in each step of {interval} stands for its end.",
                    "To settle it, give one row for a step."
                )
            : isTimeLapse
                ? (
                    $"Rows are time-lapse images, summed to {interval}. A step without one is an outage.",
                    $"If it is a zero, set {OptionText.To("blanks", BlankKind.Zero)}."
                )
            : (
                $"Rows are events, summed to {interval}. A step without any is a zero.",
                events.Rows.TrueForAll(row => row.Count == 1)
                    ? "List real outages with --outages."
                    : "List real outages with --outages. If rows are spot counts, set "
                        + $"{OptionText.To("layout", Layout.Spots)}."
            );
        notes.WarnAt(events.Site, detail, remedy);
        return new SiteReadings(
            events.Site,
            interval,
            [
                .. starts.Select(start => new Reading(
                    start,
                    bins.TryGetValue(start, out var sum) ? sum
                        : isTimeLapse || isCumulative ? null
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
