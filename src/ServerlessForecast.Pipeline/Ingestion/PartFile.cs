using NodaTime;
using Parquet;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>
/// The Parquet form of a <see cref="SeriesPart"/>: site, timestamp and a count that is null in an outage.
/// </summary>
internal static class PartFile
{
    public static async Task<byte[]> EncodeAsync(SiteReadings site, CancellationToken cancellation)
    {
        Column<Reading>[] columns =
        [
            Column.Text<Reading>("site", _ => site.Site),
            Column.Time<Reading>("timestamp", reading => reading.Time.ToDateTimeUtc()),
            Column.Number<Reading>("count", reading => reading.Count),
        ];
        using var bytes = new MemoryStream();
        await TableFormats.WriteParquetAsync(bytes, columns, site.Readings.ToAsyncEnumerable(), cancellation);
        return bytes.ToArray();
    }

    public static async Task<IReadOnlyList<Reading>> DecodeAsync(byte[] bytes, CancellationToken cancellation)
    {
        using var stream = new MemoryStream(bytes);
        await using var reader = await ParquetReader.CreateAsync(stream, cancellationToken: cancellation);
        var readings = new List<Reading>();
        for (var i = 0; i < reader.RowGroupCount; i++)
        {
            using var group = reader.OpenRowGroupReader(i);
            var (times, counts) = (new DateTime?[group.RowCount], new double?[group.RowCount]);
            await group.ReadAsync<DateTime>(
                reader.Schema.DataFields[1],
                times.AsMemory(),
                cancellationToken: cancellation
            );
            await group.ReadAsync<double>(
                reader.Schema.DataFields[2],
                counts.AsMemory(),
                cancellationToken: cancellation
            );
            readings.AddRange(
                times.Zip(counts, (time, count) =>
                    new Reading(Instant.FromDateTimeUtc(DateTime.SpecifyKind(time!.Value, DateTimeKind.Utc)), count)
                )
            );
        }

        return readings;
    }
}
