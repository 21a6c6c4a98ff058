using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Configuration;

/// <summary>
/// The reading flags and zones that the tool was given, by file. They are kept so that a later run reads the file the
/// same way,
/// and so that they do not reach the store's other files.
/// </summary>
public static class FileFlags
{
    private const string Path = "config/file-flags.json";

    public static async Task<IReadOnlyDictionary<string, ReadingOptions>> ReadAsync(
        IStore store,
        CancellationToken cancellation
    ) => (await store.ReadVersionedAsync<Stored>(Path, cancellation))?.Files ?? [];

    /// <summary>Sets the flags of some files, in place of any that they had. Their zones stay.</summary>
    public static Task SetAsync(
        IStore store,
        IReadOnlyList<string> names,
        ReadingOptions flags,
        CancellationToken cancellation
    ) => UpdateAsync(store, names, (_, had) => flags with { Timezone = had.Timezone }, cancellation);

    /// <summary>Gives some files further flags, which win over those that they had.</summary>
    public static Task AddAsync(
        IStore store,
        IReadOnlyList<string> names,
        ReadingOptions flags,
        CancellationToken cancellation
    ) => UpdateAsync(store, names, (_, had) => flags.Over(had), cancellation);

    /// <param name="zoneOf">Gives null to leave a file's zone to the settings.</param>
    internal static Task SetZonesAsync(
        IStore store,
        IReadOnlyList<string> names,
        Func<string, string?> zoneOf,
        CancellationToken cancellation
    ) => UpdateAsync(store, names, (name, had) => had with { Timezone = zoneOf(name) }, cancellation);

    private static async Task UpdateAsync(
        IStore store,
        IReadOnlyList<string> names,
        Func<string, ReadingOptions, ReadingOptions> update,
        CancellationToken cancellation
    )
    {
        var (stored, none) = (await ReadAsync(store, cancellation), new ReadingOptions());
        if (names.All(name => stored.GetValueOrDefault(name, none) is var had && update(name, had) == had))
        {
            return;
        }

        await using var held = await store.LockAsync(StoreLayout.FileFlagsLock, cancellation);
        var files = (await ReadAsync(store, cancellation)).ToDictionary();
        foreach (var name in names)
        {
            files[name] = update(name, files.GetValueOrDefault(name, none));
        }

        files = files.Where(each => each.Value != none).ToDictionary();
        await store.WriteJsonAsync(Path, new Stored(StoreFormat.Version, files), cancellation);
    }

    private sealed record Stored(int FormatVersion, Dictionary<string, ReadingOptions> Files);
}
