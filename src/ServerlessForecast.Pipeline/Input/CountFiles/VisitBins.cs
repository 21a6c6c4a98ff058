using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>Gives each step with a visit what was there. The other steps were not seen, and get no count.</summary>
internal static class VisitBins
{
    /// <param name="interval">An hour or less. Visits that have dates alone stand for their days.</param>
    public static SiteReadings Of(
        WrittenSeries visits,
        GridInterval interval,
        DateTimeZone zone,
        ReadingOptions options,
        ReadingNotes notes
    )
    {
        interval = visits.Rows.All(row => row.Time.TimeOfDay == LocalTime.Midnight) ? GridInterval.Day : interval;
        SiteTimeline.RefuseIfTooLong(visits.Site, visits.Rows, interval);
        var steps = visits.Rows.ToLookup(row => row.StepStart(interval, zone), row => row.Count);
        var detail =
            $"Rows are spot counts. Each stands for its step of {interval}, and a step without one is an "
            + "outage. A total therefore adds up what was present in each step, and is no number of arrivals.";
        if (options.Layout is null)
        {
            notes.WarnAt(
                visits.Site,
                detail,
                $"To confirm it, set {OptionText.To("layout", Layout.Spots)}; if each row is an event, set "
                    + $"{OptionText.To("layout", Layout.Events)}."
            );
        }
        else
        {
            notes.Assumptions.Add(detail);
        }

        // Two looks at one car park see the same trailers.
        if (steps.Any(step => step.Count(count => count is not null) > 1))
        {
            notes.Assumptions.Add("A step with several visits has their mean.");
        }

        return new(
            visits.Site,
            interval,
            [.. steps.OrderBy(step => step.Key).Select(step => new Reading(step.Key, step.Average()))]
        );
    }
}
