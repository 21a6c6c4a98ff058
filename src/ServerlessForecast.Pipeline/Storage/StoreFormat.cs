using System.Text.Json;

namespace ServerlessForecast.Pipeline.Storage;

/// <summary>The version of what is kept in <c>series/</c> and <c>results/</c>.</summary>
internal static class StoreFormat
{
    public const int Version = 1;

    /// <summary>The key of the version in a Parquet file's metadata.</summary>
    public const string ParquetKey = "serverless_forecast.format_version";

    /// <summary>
    /// Reads a JSON document with a <c>formatVersion</c>, which is checked before the rest is interpreted.
    /// </summary>
    public static async Task<T?> ReadVersionedAsync<T>(this IStore store, string path, CancellationToken cancellation)
        where T : class
    {
        if (await store.ReadBytesAsync(path, cancellation) is not { } bytes)
        {
            return null;
        }

        try
        {
            var version = JsonSerializer.Deserialize<Header>(bytes, StoreJson.Options)?.FormatVersion;
            return version > Version
                ? throw new StoreException(
                    $"{path} has format version {version}, and this release reads up to {Version}. Use a newer release."
                )
                : JsonSerializer.Deserialize<T>(bytes, StoreJson.Options);
        }
        catch (JsonException damage)
        {
            throw new StoreException($"{path} is damaged. Delete it, and the next run makes it again.", damage);
        }
    }

    private sealed record Header(int FormatVersion);
}
