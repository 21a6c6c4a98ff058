using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Report;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Publishing;

/// <summary>Collects the one list of doubts that the table, the report, the manifest and the terminal show.</summary>
internal sealed class RunDoubts(RunPlan plan)
{
    /// <summary>A site is stale when it is this far behind the newest, and two of its own steps more.</summary>
    private static readonly TimeSpan Stale = TimeSpan.FromDays(14);

    private readonly List<Doubt> ofSites = [];
    private readonly List<(string Site, DateTime Last, DateTime Due, LocalDate Date)> ends = [];

    /// <summary>The local date of the newest count of all.</summary>
    public LocalDate? Newest => ends.Count == 0 ? null : ends.Max(end => end.Date);

    public void Add(SiteOutcome outcome)
    {
        var site = outcome.Site;
        Doubt[] noResult =
        [
            new(
                DoubtKind.NoResult,
                site.Note ?? "It failed.",
                "Mend that, and run again. The other sites are not affected."
            ),
        ];
        var failures = outcome
            .Accuracy.Where(row => row.Status == Status.Failed)
            .DistinctBy(row => row.Model)
            .Select(row => new Doubt(
                DoubtKind.FailedModel,
                $"{row.Model} failed. {row.Note}",
                "Run again and, if it fails again, leave it out of the models."
            ));
        ofSites.AddRange(
            (site.Status == Status.Ok ? outcome.Doubts : noResult)
                .Concat(failures)
                .Concat(outcome.Fill.Doubts)
                .Select(doubt => doubt with { Site = site.Site })
        );
        if (site is { Last: { } last, Interval: { } interval, Timezone: { } zone })
        {
            var time = Instant.FromDateTimeUtc(last).InZone(DateTimeZoneProviders.Tzdb[zone]);
            var due = TimeGrid.From(time.ToInstant(), GridInterval.Parse(interval), time.Zone).InstantAt(2);
            ends.Add((site.Site, last, due.ToDateTimeUtc() + Stale, time.Date));
        }
    }

    /// <summary>The gravest kind first.</summary>
    public IReadOnlyList<Doubt> All()
    {
        var newest = ends.Select(end => end.Last).DefaultIfEmpty().Max();
        var stale =
            from end in ends
            where newest > end.Due
            select new Doubt(
                DoubtKind.StaleSite,
                $"It has no count after {Wording.Date(end.Date)}, so its forecast lies in the past.",
                "Add its newer files, or check its counter."
            )
            {
                Site = end.Site,
            };
        return [.. plan.FileDoubts.Concat(ofSites).Concat(stale).OrderBy(doubt => doubt.Kind)];
    }
}
