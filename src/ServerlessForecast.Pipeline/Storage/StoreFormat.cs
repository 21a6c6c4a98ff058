using System.Reflection;
using System.Text.Json;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace ServerlessForecast.Pipeline.Storage;

/// <summary>The version of what is kept in <c>series/</c> and <c>results/</c>.</summary>
internal static class StoreFormat
{
    public const int Version = 1;

    /// <summary>The key of the version in a Parquet file's metadata.</summary>
    private const string ParquetKey = "serverless_forecast.format_version";

    /// <summary>Starts a Parquet file that carries the version. The stream is left open.</summary>
    public static async Task<ParquetWriter> CreateParquetAsync(
        IReadOnlyList<DataField> fields,
        Stream stream,
        CancellationToken cancellation
    )
    {
        var writer = await ParquetWriter.CreateAsync(
            new ParquetSchema(fields),
            stream,
            cancellationToken: cancellation
        );
        writer.CustomMetadata = new Dictionary<string, string> { [ParquetKey] = $"{Version}" };
        AnnotateTimestamps(writer);
        return writer;
    }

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

    /// <summary>
    /// Older readers know a timestamp by its converted type alone, so the format asks for that beside the logical one.
    /// Parquet.Net 6.1 writes one or the other, and keeps its footer private.
    /// </summary>
    private static void AnnotateTimestamps(ParquetWriter writer)
    {
        static object Field(object owner, string name) =>
            owner.GetType().GetField(name, BindingFlags.Instance | BindingFlags.NonPublic)!.GetValue(owner)!;
        var columns = ((FileMetaData)Field(Field(writer, "_footer"), "_fileMeta")).Schema;
        foreach (var column in columns.Where(column => column.LogicalType?.TIMESTAMP?.Unit.MILLIS is not null))
        {
            column.ConvertedType = ConvertedType.TIMESTAMP_MILLIS;
        }
    }

    private sealed record Header(int FormatVersion);
}
