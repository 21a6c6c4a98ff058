using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>Joins the sites' rows into the run's tables, and copies those to <c>results/latest</c>.</summary>
public static class PublishStep
{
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

        await store.DeleteFolderAsync(StoreLayout.RunWork(runId), cancellation);
        return manifest;
    }

    private static async Task<Manifest> WriteRunAsync(IStore store, string runId, CancellationToken cancellation)
    {
        var plan = await store.ReadJsonAsync<RunPlan>(RunPlan.PathOf(runId), cancellation)
            ?? throw new StoreException($"{RunPlan.PathOf(runId)} was deleted during the run. Run again.");
        string[] folders = [.. plan.SiteKeys.Select(key => SitePlan.FolderOf(new SiteRequest(runId, key)))];
        Table[] tables = [AccuracyRow.Table, BacktestRow.Table, ForecastRow.Table, ParameterRow.Table, SiteRow.Table];
        var written = new List<ManifestTable>();
        foreach (var table in tables.Where(table => table != BacktestRow.Table || plan.Settings.KeepBacktests is true))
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
            written
        );
        await store.WriteJsonAsync($"{StoreLayout.Results(runId)}/{StoreLayout.ManifestName}", manifest, cancellation);
        return manifest;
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
