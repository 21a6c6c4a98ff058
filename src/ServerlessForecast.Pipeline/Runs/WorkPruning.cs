using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>
/// Keeps a folder's <c>work/</c> to what the last run used. A storage account has a lifecycle rule instead.
/// </summary>
internal static class WorkPruning
{
    /// <summary>A younger draft may be that of an upload under way.</summary>
    private static readonly TimeSpan OldDraft = TimeSpan.FromDays(1);

    /// <summary>No other run may be under way.</summary>
    /// <param name="used">The folders of the run's sites.</param>
    public static async Task RunAsync(
        FolderStore store,
        IReadOnlySet<string> used,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        // The plan writes the covariates anew, and the rest serves only runs that were planned earlier.
        foreach (var folder in new[] { StoreLayout.AllRetired, StoreLayout.AllCovariates, StoreLayout.AllRunWork })
        {
            await store.DeleteFolderAsync(folder, cancellation);
        }

        var sites = used.ToLookup(folder => folder[..folder.LastIndexOf('/')]);
        await KeepOnlyAsync(store, StoreLayout.AllCells, sites.Select(site => site.Key), cancellation);
        foreach (var site in sites)
        {
            var tested = $"{site.Key}/{SiteWork.Tested}";
            await KeepOnlyAsync(store, site.Key, [.. site, tested], cancellation);
            await KeepNewestAsync(store, tested, 1, cancellation);

            // A site whose own counts stay as they are gets a new archive whenever one of its donors changes.
            await KeepNewestAsync(store, site.Single(), 2, cancellation);
        }

        var drafts = (await store.ListAsync(StoreLayout.Drafts, cancellation)).Where(file =>
            now - file.Modified > OldDraft
        );
        await drafts.ForEachAsync(file => store.DeleteAsync(file.Path, cancellation), cancellation);
    }

    private static async Task KeepOnlyAsync(
        FolderStore store,
        string parent,
        IEnumerable<string> folders,
        CancellationToken cancellation
    ) =>
        await (await store.ListFoldersAsync(parent, cancellation))
            .Select(name => $"{parent}/{name}")
            .Except(folders)
            .ForEachAsync(folder => store.DeleteFolderAsync(folder, cancellation), cancellation);

    /// <summary>Of each set of files whose names differ only in the hash after their last hyphen.</summary>
    private static async Task KeepNewestAsync(
        FolderStore store,
        string folder,
        int kept,
        CancellationToken cancellation
    ) =>
        await (await store.ListAsync(folder, cancellation))
            .Where(file => file.Path.LastIndexOf('-') > folder.Length)
            .GroupBy(file => file.Path[..file.Path.LastIndexOf('-')])
            .SelectMany(kind => kind.OrderByDescending(file => file.Modified).Skip(kept))
            .ForEachAsync(file => store.DeleteAsync(file.Path, cancellation), cancellation);
}
