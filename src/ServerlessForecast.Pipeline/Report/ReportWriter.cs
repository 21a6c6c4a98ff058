using NodaTime;
using ServerlessForecast.Pipeline.Publishing;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Report;

/// <summary>
/// Writes a run's report. It holds a row of the overview for each site, and only a few sites' details.
/// </summary>
internal static class ReportWriter
{
    /// <summary>With more sites, each has a page of its own, so that the overview opens at once.</summary>
    private const int MostInOneFile = 24;

    /// <returns>The number of files.</returns>
    public static async Task<int> WriteAsync(
        IStore store,
        string runId,
        RunPlan plan,
        SiteRequest[] sites,
        CancellationToken cancellation
    )
    {
        var (folder, isOneFile) = (StoreLayout.Results(runId), sites.Length <= MostInOneFile);
        async Task<(SiteOutcome Outcome, string Link, Html Details)> ReadAsync(SiteRequest site)
        {
            var forecasts = await SiteArchive.ReadAsync(store, site, ArchiveKind.Forecast, cancellation);
            var fills = await SiteArchive.ReadAsync(store, site, ArchiveKind.Fill, cancellation);
            var outcome = SiteOutcome.Of(site, forecasts, fills);
            var details = SiteSections.Join(outcome.Site, site.SiteKey, forecasts, fills);
            if (isOneFile)
            {
                return (outcome, $"#{site.SiteKey}", details);
            }

            var link = $"sites/{site.SiteKey}.html";
            var body = Html.Of($"""<nav><a href="../{StoreLayout.ReportName}">All sites</a></nav>{details}""");
            await store.WriteBytesAsync($"{folder}/{link}", Page.Of(outcome.Site.Site, runId, body), cancellation);
            return (outcome, link, Html.Empty);
        }

        var (doubts, rows, articles) = (new RunDoubts(plan), new List<Html>(), new List<Html>());
        var links = new Dictionary<string, string>();
        await foreach (var (outcome, link, details) in sites.ReadEachAsync(ReadAsync, cancellation))
        {
            doubts.Add(outcome);
            links[outcome.Site.Site] = link;
            rows.Add(Overview.Row(outcome, link, hasSparkline: isOneFile));
            articles.Add(details);
        }

        // A few rows and the warnings share the first screen. Above a long table, the warnings must come first.
        var (table, warnings) = (Overview.Table(rows, hasSearch: !isOneFile), AttentionSection.Of(doubts.All(), links));
        var page = Html.Of(
            $"""
            <header><h1>Counts and forecasts</h1><p>{Summary(runId, sites.Length, doubts.Newest)}</p></header>
            {(sites.Length <= 4 ? Html.Join(table, warnings) : Html.Join(warnings, table))}{articles}
            """
        );
        await store.WriteBytesAsync(
            $"{folder}/{StoreLayout.ReportName}",
            Page.Of("Counts and forecasts", runId, page),
            cancellation
        );
        return 1 + (isOneFile ? 0 : sites.Length);
    }

    private static string Summary(string runId, int sites, LocalDate? newest) =>
        $"{Wording.Plural(sites, "site")}{(newest is null ? "" : $", with counts up to {Wording.Date(newest.Value)}")}. "
        + $"Each forecast starts where its site's record ends. Made on {Wording.Format(RunId.StartOf(runId), "d MMM yyyy 'at' HH:mm")} UTC.";
}
