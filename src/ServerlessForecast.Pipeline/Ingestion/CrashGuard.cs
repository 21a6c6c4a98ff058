using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>
/// Marks a file in the store while it is read. A mark that the next reader finds was left by a process that died,
/// which has no other way to say so.
/// </summary>
internal sealed class CrashGuard(IStore store, string path) : IAsyncDisposable
{
    public static Refusal Report { get; } =
        new(
            1,
            "The worker kept dying while it read the file, most likely for want of memory or time.",
            "Split the file, or upload it with --replace to have it tried again."
        );

    /// <summary>The caller holds the file's lock. Other content, options or another release count afresh.</summary>
    /// <returns>Null if this attempt has used up its crashes.</returns>
    public static async Task<CrashGuard?> EnterAsync(
        IStore store,
        string name,
        Attempt attempt,
        int mostCrashes,
        CancellationToken cancellation
    )
    {
        var path = StoreLayout.Reading(name);
        var mark = await store.ReadCachedAsync<Mark>(path, cancellation);
        var crashes = mark?.Attempt == attempt ? mark.Starts : 0;
        if (crashes >= mostCrashes)
        {
            return null;
        }

        await store.CacheJsonAsync(path, new Mark(attempt, crashes + 1), cancellation);
        return new CrashGuard(store, path);
    }

    public async ValueTask DisposeAsync() => await store.DeleteAsync(path, CancellationToken.None);

    private sealed record Mark(Attempt Attempt, int Starts);
}
