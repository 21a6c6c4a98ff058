using System.IO.Hashing;
using System.Text.Json;

namespace ServerlessForecast.Pipeline.Storage;

/// <summary>
/// The files of <c>work/</c> that later runs reuse. Each ends in a hash of itself, so one that a full disk or a crash
/// has damaged is only a miss.
/// </summary>
internal static class WorkCache
{
    private const int Seal = 16;

    /// <returns>Null if the file is absent or damaged.</returns>
    public static async Task<byte[]?> ReadCachedAsync(this IStore store, string path, CancellationToken cancellation) =>
        await store.ReadBytesAsync(path, cancellation) is { Length: >= Seal } bytes
        && XxHash128.Hash(bytes.AsSpan(..^Seal)).AsSpan().SequenceEqual(bytes.AsSpan(^Seal))
            ? bytes[..^Seal]
            : null;

    /// <returns>Null if the file is absent or damaged.</returns>
    public static async Task<T?> ReadCachedAsync<T>(this IStore store, string path, CancellationToken cancellation)
        where T : class =>
        await store.ReadCachedAsync(path, cancellation) is { } json
            ? JsonSerializer.Deserialize<T>(json, StoreJson.Options)
            : null;

    public static Task CacheAsync(this IStore store, string path, byte[] content, CancellationToken cancellation) =>
        store.WriteBytesAsync(path, [.. content, .. XxHash128.Hash(content)], cancellation);

    public static Task CacheJsonAsync<T>(this IStore store, string path, T value, CancellationToken cancellation) =>
        store.CacheAsync(path, JsonSerializer.SerializeToUtf8Bytes(value, StoreJson.Options), cancellation);
}
