using System.Globalization;
using CsvHelper;
using Parquet;
using Parquet.Schema;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>Writes rows as they arrive, so that no table is ever whole in memory. The stream is left open.</summary>
internal static class TableFormats
{
    private const int RowGroupSize = 100_000;

    /// <returns>The number of rows.</returns>
    public static async Task<long> WriteParquetAsync<TRow>(
        Stream stream,
        IReadOnlyList<Column<TRow>> columns,
        IAsyncEnumerable<TRow> rows,
        CancellationToken cancellation
    )
    {
        var schema = new ParquetSchema(columns.Select(column => (Field)column.Field));
        await using var writer = await ParquetWriter.CreateAsync(schema, stream, cancellationToken: cancellation);
        writer.CustomMetadata = new Dictionary<string, string> { [StoreFormat.ParquetKey] = $"{StoreFormat.Version}" };
        var written = 0L;
        await foreach (var chunk in rows.Chunk(RowGroupSize).WithCancellation(cancellation))
        {
            using var group = writer.CreateRowGroup();
            foreach (var column in columns)
            {
                await column.WriteParquetAsync(group, chunk);
            }

            written += chunk.Length;
        }

        return written;
    }

    public static async Task WriteCsvAsync<TRow>(
        Stream stream,
        IReadOnlyList<Column<TRow>> columns,
        IAsyncEnumerable<TRow> rows,
        CancellationToken cancellation
    )
    {
        await using var csv = new CsvWriter(new StreamWriter(stream, leaveOpen: true), CultureInfo.InvariantCulture);
        void WriteRecord(Func<Column<TRow>, string?> field)
        {
            foreach (var column in columns)
            {
                csv.WriteField(field(column));
            }

            csv.NextRecord();
        }

        WriteRecord(column => column.Field.Name);
        await foreach (var row in rows.WithCancellation(cancellation))
        {
            WriteRecord(column => column.CsvText(row));
        }
    }
}
