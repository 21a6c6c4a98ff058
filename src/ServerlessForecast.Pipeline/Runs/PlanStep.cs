using System.Text.Json;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>
/// Fixes what a run will work on, so that files and settings that arrive later belong to a later run.
/// </summary>
public static class PlanStep
{
    private const int DefaultMaxActivities = 1000;

    /// <returns>A request for each site, in order of name.</returns>
    public static async Task<IReadOnlyList<SiteRequest>> RunAsync(
        IStore store,
        string runId,
        Settings settings,
        CancellationToken cancellation
    )
    {
        // Results from a newer release are refused now, and not after all the work.
        await Manifest.ReadAsync(store, StoreLayout.Latest, cancellation);

        var config = await ConfigFiles.ReadAsync(store, settings, null, cancellation);
        var sharedCovariates = await StoreCovariatesAsync(store, config, CsvRecords.AllSites, cancellation);
        var sources = await SourceIndex.ReadAsync(store, cancellation);
        var sites = sources
            .Select(source => source.Accepted)
            .OfType<AcceptedContent>()
            .OrderBy(content => content.Modified)
            .SelectMany(content => content.Parts)
            .GroupBy(part => part.Site)
            .OrderBy(site => site.Key, StringComparer.Ordinal)
            .ToList();
        var cells =
            settings.Lineup.Fitted.Count
            * sites.Sum(site =>
                settings.SchemeFor(settings.Grid ?? GridInterval.Parse(site.First().Interval)).Horizons.Count
            );
        var packsCells = cells > (settings.MaxActivities ?? DefaultMaxActivities);

        var requests = new List<SiteRequest>();
        foreach (var site in sites)
        {
            requests.Add(new SiteRequest(runId, StoreLayout.Key(site.Key)));
            var sitePlan = new SitePlan(site.Key, [.. site], settings, packsCells)
            {
                Outages = [.. config.Outages?[site.Key] ?? [], .. config.Outages?[CsvRecords.AllSites] ?? []],
                Holidays = config.Holidays,
                CovariatePaths =
                [
                    .. await StoreCovariatesAsync(store, config, site.Key, cancellation),
                    .. sharedCovariates,
                ],
            };
            await sitePlan.WriteAsync(store, requests[^1], cancellation);
        }

        var plan = new RunPlan(
            settings,
            [.. sources.Select(ManifestInput.Of)],
            config.Hashes,
            [.. config.Warnings(sites.Select(site => site.Key))],
            [.. requests.Select(each => each.SiteKey)]
        );
        await store.WriteJsonAsync(RunPlan.PathOf(runId), plan, cancellation);
        return requests;
    }

    /// <returns>The path of the site's columns, or none if it has none.</returns>
    private static async Task<string[]> StoreCovariatesAsync(
        IStore store,
        ConfigFiles config,
        string site,
        CancellationToken cancellation
    )
    {
        if (config.Covariates?.Contains(site) is not true)
        {
            return [];
        }

        var bytes = JsonSerializer.SerializeToUtf8Bytes(config.Covariates[site], StoreJson.Options);
        await store.WriteBytesAsync(StoreLayout.Covariates(bytes), bytes, cancellation);
        return [StoreLayout.Covariates(bytes)];
    }
}
