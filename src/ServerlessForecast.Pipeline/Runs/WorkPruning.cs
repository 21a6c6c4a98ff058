using ServerlessForecast.Pipeline.Storage;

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

        var unused = (await store.ListFoldersAsync(StoreLayout.AllCells, cancellation))
            .Select(StoreLayout.Cells)
            .Except(used);
        await unused.ForEachAsync(folder => store.DeleteFolderAsync(folder, cancellation), cancellation);
        foreach (var folder in used)
        {
            // A site whose own counts stay as they are gets a new archive whenever one of its donors changes.
            var superseded = (await store.ListAsync(folder, cancellation))
                .Where(file => file.Path.EndsWith(".zip", StringComparison.Ordinal))
                .GroupBy(file => file.Path[..file.Path.LastIndexOf('-')])
                .SelectMany(kind => kind.OrderByDescending(file => file.Modified).Skip(2));
            await superseded.ForEachAsync(file => store.DeleteAsync(file.Path, cancellation), cancellation);
        }

        var drafts = (await store.ListAsync(StoreLayout.Drafts, cancellation)).Where(file =>
            now - file.Modified > OldDraft
        );
        await drafts.ForEachAsync(file => store.DeleteAsync(file.Path, cancellation), cancellation);
    }
}
