using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Publishing;

/// <summary>Copies a complete run, with its manifest last.</summary>
public static class RunCopy
{
    /// <summary>Copies the newest complete run to <c>results/latest</c> of another store.</summary>
    /// <returns>Its manifest, or null if there is no run yet.</returns>
    public static async Task<Manifest?> FetchAsync(IStore store, IStore destination, CancellationToken cancellation)
    {
        // The run's own folder is read, because a newer run may be replacing latest meanwhile.
        var manifest = await Manifest.ReadAsync(store, StoreLayout.Latest, cancellation);
        if (manifest is not null)
        {
            await using var held = await destination.LockAsync("publish", cancellation);
            await MirrorAsync(store, manifest.RunId, destination, StoreLayout.Latest, cancellation);
        }

        return manifest;
    }

    /// <summary>Makes a folder hold the run's files and no others.</summary>
    internal static async Task MirrorAsync(
        IStore store,
        string runId,
        IStore destination,
        string folder,
        CancellationToken cancellation
    )
    {
        var run = StoreLayout.Results(runId);
        async Task CopyAsync(string name)
        {
            if (!await store.CopyAsync($"{run}/{name}", destination, $"{folder}/{name}", cancellation))
            {
                throw StoreException.Deleted($"{run}/{name}");
            }
        }

        string[] names = [.. (await store.ListAsync(run, cancellation)).Select(file => file.Path[(run.Length + 1)..])];
        if (!names.Contains(StoreLayout.ManifestName))
        {
            throw StoreException.Deleted(run);
        }

        await names.Except([StoreLayout.ManifestName]).ForEachAsync(CopyAsync, cancellation);
        await (await destination.ListAsync(folder, cancellation))
            .Select(file => file.Path)
            .Except(names.Select(name => $"{folder}/{name}"))
            .ForEachAsync(stale => destination.DeleteAsync(stale, cancellation), cancellation);
        await CopyAsync(StoreLayout.ManifestName);
    }
}
