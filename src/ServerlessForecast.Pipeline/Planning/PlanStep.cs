using System.Text.Json;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Input.Layouts;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Planning;

/// <summary>
/// Fixes what a run will work on, so that files and settings that arrive later belong to a later run.
/// </summary>
public static class PlanStep
{
    /// <summary>
    /// Five hourly sites with the default models. A horizon of its own repeats its model's fits, which pays only while
    /// there are instances to spare.
    /// </summary>
    private const int DefaultMaxActivities = 200;

    /// <param name="alwaysPacks">Whether a model's horizons make one batch, however few the cells.</param>
    /// <returns>A request for each site, in order of name.</returns>
    public static async Task<IReadOnlyList<SiteRequest>> RunAsync(
        IStore store,
        string runId,
        Settings settings,
        bool alwaysPacks,
        CancellationToken cancellation
    )
    {
        // Results from a newer release are refused now, and not after all the work.
        await Manifest.ReadAsync(store, StoreLayout.Latest, cancellation);

        var sources = await SourceIndex.ReadAsync(store, cancellation);
        var countsOrder = DateOrders.Noted([.. sources.SelectMany(source => source.Accepted?.Notes ?? [])]);
        var config = await ConfigFiles.ReadAsync(store, settings, null, countsOrder, cancellation);
        var sharedCovariates = await StoreCovariatesAsync(store, config, RowSites.All, cancellation);
        var sites = sources
            .Select(source => source.Accepted)
            .OfType<AcceptedContent>()
            .OrderBy(content => content.Modified)
            .SelectMany(content => content.Parts)
            .GroupBy(part => part.Site)
            .OrderBy(site => site.Key, StringComparer.Ordinal)
            .ToList();
        var cells = sites
            .CountBy(site => settings.Grid ?? GridInterval.Parse(site.First().Interval))
            .Sum(grid =>
                (long)grid.Value
                * settings.LineupFor(grid.Key).Fitted.Count
                * settings.SchemeFor(grid.Key).Horizons.Count
            );
        var packsCells = alwaysPacks || cells > (settings.MaxActivities ?? DefaultMaxActivities);

        string[] names = [.. sites.Select(site => site.Key)];
        var partners = new PartnerChoice(settings, sites);
        var keys = Array.ConvertAll(names, StoreLayout.Key);
        static T[] At<T>(ILookup<string, T>? rows, string site) => [.. rows?[site] ?? [], .. rows?[RowSites.All] ?? []];
        PartnerPlan PartnerOf(int site) => new(names[site], [.. sites[site]], At(config.Outages, names[site]));

        async Task PlanAsync(int index)
        {
            var site = sites[index];
            var sitePlan = new SitePlan(site.Key, [.. site], settings, packsCells)
            {
                Outages = At(config.Outages, site.Key),
                Closures = At(config.Closures, site.Key),
                IsNew = partners.IsNew(index),
                Partners = partners
                    .For(index)
                    .ToDictionary(
                        each => each.Model,
                        each => new Partners(Array.ConvertAll(each.Sites, PartnerOf), each.AreNamed)
                    ),
                Holidays = config.Holidays,
                CovariatePaths =
                [
                    .. await StoreCovariatesAsync(store, config, site.Key, cancellation),
                    .. sharedCovariates,
                ],
            };
            await sitePlan.WriteAsync(store, new SiteRequest(runId, keys[index]), cancellation);
        }

        await Enumerable.Range(0, sites.Count).ForEachAsync(PlanAsync, cancellation);
        await Worklist.SetSitesAsync(store, runId, keys, cancellation);
        var grouping = new Grouping(config.Groups, names);
        await store.WriteJsonAsync(
            RunGroups.PathOf(runId),
            new RunGroups(grouping.Groups, FileOrder(sources, names)),
            cancellation
        );
        Doubt[] mismatches =
        [
            .. Mismatches.Of(config.Scopes, settings, sites),
            .. grouping.Doubts().Select(doubt => doubt with { File = StoreLayout.ConfigFile(settings.Groups!) }),
        ];
        var plan = new RunPlan(
            settings,
            [.. sources.Select(ManifestInput.Of)],
            config.Hashes,
            [.. mismatches.Select(doubt => doubt.Describe())],
            [.. sources.SelectMany(source => source.Doubts()), .. config.Doubts, .. mismatches]
        )
        {
            ConfigNotes = config.Notes,
        };
        await store.WriteJsonAsync(RunPlan.PathOf(runId), plan, cancellation);
        return [.. keys.Select(key => new SiteRequest(runId, key))];
    }

    private static int[] FileOrder(IEnumerable<Source> sources, string[] names) =>
        [
            .. sources
                .SelectMany(source => source.Accepted?.Parts ?? [])
                .Select(part => Array.BinarySearch(names, part.Site, StringComparer.Ordinal))
                .Distinct(),
        ];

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
