using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>Finds the files that <see cref="IngestStep"/> has yet to deal with.</summary>
public static class ScanStep
{
    /// <summary>The names of the files that are new, changed, removed or last read with other options.</summary>
    public static async Task<IReadOnlyList<string>> RunAsync(
        IStore store,
        Settings settings,
        CancellationToken cancellation
    )
    {
        var sources = (await SourceIndex.ReadAsync(store, cancellation)).ToDictionary(source => source.Name);
        var pending = new List<string>();
        foreach (var file in await store.ListAsync(StoreLayout.Incoming, cancellation))
        {
            var name = NameOf(file);
            if (!IsHidden(name) && !(sources.Remove(name, out var source) && source.IsCurrent(file, settings)))
            {
                pending.Add(name);
            }
        }

        return [.. pending, .. sources.Keys];
    }

    /// <summary>The names of all the files in <c>incoming/</c>, but for hidden ones.</summary>
    public static async Task<IReadOnlyList<string>> StoredAsync(IStore store, CancellationToken cancellation) =>
        [.. (await store.ListAsync(StoreLayout.Incoming, cancellation)).Select(NameOf).Where(name => !IsHidden(name))];

    /// <summary>Whether a file is one that an operating system or editor leaves behind, or a folder's marker.</summary>
    public static bool IsHidden(string name) =>
        name.Split('/').Any(part => part is "" or "Thumbs.db" or "desktop.ini" or ['.', ..] or ['~', '$', ..]);

    private static string NameOf(StoredFile file) => file.Path[(StoreLayout.Incoming.Length + 1)..];
}
