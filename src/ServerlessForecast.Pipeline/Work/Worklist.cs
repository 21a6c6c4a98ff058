using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Work;

/// <summary>
/// The files or sites that a run has before it. They lie in the store and are fetched by the page, so that no payload
/// grows with their number.
/// </summary>
public static class Worklist
{
    /// <summary>One list serves, because runs take turns and a file may be ingested any number of times.</summary>
    private const string FilesPath = "work/pending-files.json";

    public static Task SetFilesAsync(IStore store, IReadOnlyList<string> names, CancellationToken cancellation) =>
        store.WriteJsonAsync(FilesPath, names, cancellation);

    public static Task<string[]> FilesAsync(IStore store, CancellationToken cancellation) =>
        store.ReadWorkAsync<string[]>(FilesPath, cancellation);

    /// <summary>A run's sites, in order of name.</summary>
    public static async Task<SiteRequest[]> SitesAsync(IStore store, string runId, CancellationToken cancellation) =>
        Array.ConvertAll(await store.ReadWorkAsync<string[]>(SitesPath(runId), cancellation), key => new SiteRequest(
            runId,
            key
        ));

    internal static Task SetSitesAsync(IStore store, string runId, string[] keys, CancellationToken cancellation) =>
        store.WriteJsonAsync(SitesPath(runId), keys, cancellation);

    private static string SitesPath(string runId) => $"{StoreLayout.RunWork(runId)}/sites.json";
}
