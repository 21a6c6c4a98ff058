using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ServerlessForecast.Pipeline.Storage;

/// <summary>Reads and writes small files whole.</summary>
internal static class StoreJson
{
    private const int SmallFile = 4 << 20;

    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new TimeGridConverter() },
        };

    public static async Task<byte[]?> ReadBytesAsync(this IStore store, string path, CancellationToken cancellation)
    {
        await using var file = await store.OpenAsync(path, cancellation);
        return file is null ? null : await file.ReadAsync(cancellation);
    }

    /// <returns>False if there is no such file.</returns>
    public static async Task<bool> CopyAsync(
        this IStore store,
        string path,
        IStore destination,
        string target,
        CancellationToken cancellation
    )
    {
        await using var file = await store.OpenAsync(path, cancellation);
        if (file is { Content.CanSeek: false, File.Length: <= SmallFile })
        {
            // Content of a known length goes up in one request, and not as a block and a commit.
            await destination.WriteBytesAsync(target, await file.ReadAsync(cancellation), cancellation);
        }
        else if (file is not null)
        {
            await destination.WriteAsync(target, file.Content, cancellation);
        }

        return file is not null;
    }

    public static async Task<bool> HasAsync(this IStore store, string path, CancellationToken cancellation)
    {
        await using var file = await store.OpenAsync(path, cancellation);
        return file is not null;
    }

    public static async Task WriteBytesAsync(
        this IStore store,
        string path,
        byte[] bytes,
        CancellationToken cancellation
    )
    {
        using var content = new MemoryStream(bytes);
        await store.WriteAsync(path, content, cancellation);
    }

    public static async Task<T?> ReadJsonAsync<T>(this IStore store, string path, CancellationToken cancellation)
        where T : class =>
        await store.ReadBytesAsync(path, cancellation) is { } bytes
            ? JsonSerializer.Deserialize<T>(bytes, Options)
            : null;

    /// <summary>Reads a file that an earlier step of this run wrote.</summary>
    public static async Task<T> ReadWorkAsync<T>(this IStore store, string path, CancellationToken cancellation)
        where T : class => await store.ReadJsonAsync<T>(path, cancellation) ?? throw StoreException.Deleted(path);

    /// <summary>Files outside <c>work/</c> are indented, because people read them.</summary>
    public static Task WriteJsonAsync<T>(this IStore store, string path, T value, CancellationToken cancellation)
    {
        // The writer indents, since a second set of options would reflect over every type again.
        var json = new ArrayBufferWriter<byte>();
        var isIndented = !path.StartsWith("work/", StringComparison.Ordinal);
        using (var writer = new Utf8JsonWriter(json, new JsonWriterOptions { Indented = isIndented, NewLine = "\n" }))
        {
            JsonSerializer.Serialize(writer, value, Options);
        }

        return store.WriteBytesAsync(path, json.WrittenSpan.ToArray(), cancellation);
    }
}
