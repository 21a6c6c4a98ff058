using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;
using static ServerlessForecast.Pipeline.Publishing.OutputStep;

namespace ServerlessForecast.Pipeline.Publishing;

/// <summary>Completes a run with its manifest, copies it to <c>results/latest</c>, and prunes old runs.</summary>
public static class PublishStep
{
    private const int DefaultKeepRuns = 30;

    /// <param name="threads">
    /// How many outputs to write at once, if <see cref="OutputStep"/> has not written them.
    /// </param>
    public static async Task<Manifest> RunAsync(IStore store, string runId, int threads, CancellationToken cancellation)
    {
        await using var held = await store.LockAsync("publish", cancellation);
        var manifest = await Manifest.ReadAsync(store, StoreLayout.Results(runId), cancellation)
            ?? await CompleteAsync(store, runId, threads, cancellation);
        var latest = await Manifest.ReadAsync(store, StoreLayout.Latest, cancellation);
        if (string.CompareOrdinal(latest?.RunId, runId) < 0)
        {
            await RunCopy.MirrorAsync(store, runId, store, StoreLayout.Latest, cancellation);
        }

        await PruneAsync(store, manifest, cancellation);
        await store.DeleteFolderAsync(StoreLayout.RunWork(runId), cancellation);
        return manifest;
    }

    private static async Task<Manifest> CompleteAsync(
        IStore store,
        string runId,
        int threads,
        CancellationToken cancellation
    )
    {
        var plan = await RunPlan.ReadAsync(store, runId, cancellation);
        var outputs = Of(runId, plan);
        var receipts = await outputs
            .ReadEachAsync(output => store.ReadJsonAsync<Receipt>(Receipt.PathOf(output), cancellation), cancellation)
            .ToArrayAsync(cancellation);

        // Outputs are written without the lock, so another run may have pruned them as those of a run that died.
        var present = await store.ListAsync(StoreLayout.Results(runId), cancellation);
        if (receipts.Sum(receipt => receipt?.Files) != present.Count || receipts.Contains(null))
        {
            var sites = await Worklist.SitesAsync(store, runId, cancellation);
            await Parallel.ForAsync(
                0,
                outputs.Length,
                new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
                async (i, token) => receipts[i] = await WriteAsync(store, plan, sites, outputs[i], token)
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
            [
                .. from each in outputs.Zip(receipts)
                where each.Second!.Rows is not null
                select new ManifestTable(each.First.Name, each.Second!.Rows!.Value),
            ]
        )
        {
            Attention = [.. receipts.SelectMany(receipt => receipt!.Doubts ?? [])],
            ConfigNotes = plan.ConfigNotes,
        };
        await store.WriteJsonAsync(Manifest.PathIn(StoreLayout.Results(runId)), manifest, cancellation);
        return manifest;
    }

    /// <summary>Removes old runs, and what an older run that died left behind.</summary>
    private static async Task PruneAsync(IStore store, Manifest manifest, CancellationToken cancellation)
    {
        var runs = await (await store.ListFoldersAsync(StoreLayout.Runs, cancellation))
            .Where(RunId.IsValid)
            .ReadEachAsync(
                async id =>
                    (id, isComplete: await store.HasAsync(Manifest.PathIn(StoreLayout.Results(id)), cancellation)),
                cancellation
            )
            .ToListAsync(cancellation);
        var kept = runs.Where(run => run.isComplete).TakeLast(manifest.Settings.KeepRuns ?? DefaultKeepRuns);
        foreach (var (runId, _) in runs.Except(kept).Where(run => string.CompareOrdinal(run.id, manifest.RunId) < 0))
        {
            // The manifest goes first, so that a run that is half deleted never looks complete.
            await store.DeleteAsync(Manifest.PathIn(StoreLayout.Results(runId)), cancellation);
            await store.DeleteFolderAsync(StoreLayout.Results(runId), cancellation);
        }
    }
}
