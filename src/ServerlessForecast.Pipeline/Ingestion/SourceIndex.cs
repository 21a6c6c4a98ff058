using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Ingestion;

internal static class SourceIndex
{
    /// <summary>The record of every ingested file, by name.</summary>
    public static async Task<IReadOnlyList<Source>> ReadAsync(IStore store, CancellationToken cancellation)
    {
        var sources = new List<Source>();
        foreach (var file in await store.ListAsync(StoreLayout.Sources, cancellation))
        {
            if (
                file.Path.EndsWith(".json", StringComparison.Ordinal)
                && await store.ReadVersionedAsync<Source>(file.Path, cancellation) is { } source
            )
            {
                sources.Add(source);
            }
        }

        return [.. sources.OrderBy(source => source.Name, StringComparer.Ordinal)];
    }
}
