using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>Joins the sites' rows into the run's tables, and copies those to <c>results/latest</c>.</summary>
public static class PublishStep
{
    private const int DefaultKeepRuns = 30;

    public static async Task<Manifest> RunAsync(IStore store, string runId, CancellationToken cancellation)
    {
        await using var held = await store.LockAsync("publish", cancellation);
        var manifest = await Manifest.ReadAsync(store, StoreLayout.Results(runId), cancellation)
            ?? await WriteRunAsync(store, runId, cancellation);
        var latest = await Manifest.ReadAsync(store, StoreLayout.Latest, cancellation);
        if (string.CompareOrdinal(latest?.RunId, runId) < 0)
        {
            await PromoteAsync(store, manifest, cancellation);
        }

        await PruneAsync(store, manifest, cancellation);
        await store.DeleteFolderAsync(StoreLayout.RunWork(runId), cancellation);
        return manifest;
    }

    private static async Task<Manifest> WriteRunAsync(IStore store, string runId, CancellationToken cancellation)
    {
        var plan = await RunPlan.ReadAsync(store, runId, cancellation);
        string[] folders = [.. plan.SiteKeys.Select(key => SitePlan.FolderOf(new SiteRequest(runId, key)))];
        var written = new List<ManifestTable>();
        foreach (var table in TablesOf(plan.Settings))
        {
            written.Add(
                new ManifestTable(
                    table.Name,
                    await table.PublishAsync(store, runId, folders, plan.Settings.Csv is true, cancellation)
                )
            );
        }

        var manifest = new Manifest(
            StoreFormat.Version,
            runId,
            Product.Version,
            plan.Settings,
            plan.Inputs,
            plan.ConfigFiles,
            plan.Warnings,
            written
        );
        await store.WriteJsonAsync($"{StoreLayout.Results(runId)}/{StoreLayout.ManifestName}", manifest, cancellation);
        return manifest;
    }

    /// <summary>
    /// Removes old runs, and what a run that died left behind. No other run can be writing: it would hold the lock.
    /// </summary>
    private static async Task PruneAsync(IStore store, Manifest manifest, CancellationToken cancellation)
    {
        var runs = (await store.ListAsync(StoreLayout.Runs, cancellation))
            .Select(file => file.Path[(StoreLayout.Runs.Length + 1)..].Split('/', 2))
            .Where(parts => parts.Length == 2 && RunId.IsValid(parts[0]))
            .ToLookup(parts => parts[0], parts => parts[1]);
        var kept = runs.Where(run => run.Contains(StoreLayout.ManifestName))
            .Select(run => run.Key)
            .TakeLast(manifest.Settings.KeepRuns ?? DefaultKeepRuns);
        foreach (var runId in runs.Select(run => run.Key).Except(kept.Append(manifest.RunId)))
        {
            // The manifest goes first, so that a run that is half deleted never looks complete.
            await store.DeleteAsync($"{StoreLayout.Results(runId)}/{StoreLayout.ManifestName}", cancellation);
            await store.DeleteFolderAsync(StoreLayout.Results(runId), cancellation);
        }
    }

    private static IEnumerable<Table> TablesOf(Settings settings)
    {
        Table?[] tables =
        [
            AccuracyRow.Table,
            settings.KeepBacktests is true ? BacktestRow.Table : null,
            ForecastRow.Table,
            ParameterRow.Table,
            SiteRow.Table,
            FilledRow.Table,
            GapRow.Table,
            TotalRow.Table,
            settings.Imputations > 0 ? ImputationRow.Table : null,
            FillScoreRow.Table,
            FlagRow.Table,
        ];
        return tables.OfType<Table>();
    }

    private static async Task PromoteAsync(IStore store, Manifest manifest, CancellationToken cancellation)
    {
        var run = StoreLayout.Results(manifest.RunId);
        string[] names = [.. (await store.ListAsync(run, cancellation)).Select(file => file.Path[(run.Length + 1)..])];
        foreach (
            var stale in (await store.ListAsync(StoreLayout.Latest, cancellation))
                .Select(file => file.Path)
                .Except(names.Select(name => $"{StoreLayout.Latest}/{name}"))
        )
        {
            await store.DeleteAsync(stale, cancellation);
        }

        foreach (var name in names.OrderBy(name => name == StoreLayout.ManifestName))
        {
            await using var file = await store.OpenAsync($"{run}/{name}", cancellation)
                ?? throw new StoreException($"{run}/{name} was deleted during the run. Run again.");
            await store.WriteAsync($"{StoreLayout.Latest}/{name}", file.Content, cancellation);
        }
    }
}
