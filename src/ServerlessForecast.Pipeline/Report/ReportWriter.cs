using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Report;

/// <summary>
/// Writes a run's report. It holds a row of the overview for each site, and only a few sites' details.
/// </summary>
internal static class ReportWriter
{
    /// <summary>
    /// With more sites, each site and group has a page of its own, so that the overview opens at once.
    /// </summary>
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
        async Task<(string Link, Html Details)> PlaceAsync(string title, string kind, string key, Html details)
        {
            if (isOneFile)
            {
                return ($"#{key}", details);
            }

            var body = Html.Of($"""<nav><a href="../{StoreLayout.ReportName}">All sites</a></nav>{details}""");
            await store.WriteBytesAsync($"{folder}/{kind}/{key}.html", Page.Of(title, runId, body), cancellation);
            return ($"{kind}/{key}.html", Html.Empty);
        }

        async Task<(SiteOutcome Outcome, (string Link, Html Details) Place)> ReadSiteAsync(SiteRequest site)
        {
            var results = await SiteResults.ReadAsync(store, site, cancellation);
            var (outcome, details) = (results.Outcome, SiteSections.Of(results, site.SiteKey));
            return (outcome, await PlaceAsync(outcome.Site.Site, "sites", site.SiteKey, details));
        }

        async Task<(GroupOutcome Outcome, (string Link, Html Details) Place)> ReadGroupAsync(GroupRequest request)
        {
            var group = (await SiteArchive.ReadAsync(store, request, cancellation)).Outcome<GroupOutcome>()!;
            var key = $"group.{StoreLayout.Key(group.Name)}";
            var details = GroupSections.Of(group, key, hasLead: !isOneFile || !group.IsAll);
            return (group, await PlaceAsync(group.Name, "groups", key, details));
        }

        var run = await RunGroups.ReadAsync(store, runId, cancellation);
        var clusters = (await SiteArchive.ReadRunAsync(store, runId, cancellation)).Outcome<ClusterOutcome>()!;
        var front = new FrontPage(runId, new RunDoubts(plan.FileDoubts), isOneFile);
        await foreach (
            var (i, (group, place)) in run.Requests(runId).ReadEachAsync(ReadGroupAsync, cancellation).Index()
        )
        {
            front.Add(run.Groups[i], group, place.Link, place.Details);
        }

        await foreach (var (site, place) in sites.ReadEachAsync(ReadSiteAsync, cancellation))
        {
            front.Add(site, place.Link, place.Details);
        }

        await store.WriteBytesAsync(
            $"{folder}/{StoreLayout.ReportName}",
            Page.Of("Counts and forecasts", runId, front.Render(clusters)),
            cancellation
        );
        return 1 + (isOneFile ? 0 : sites.Length + run.Groups.Count);
    }
}
