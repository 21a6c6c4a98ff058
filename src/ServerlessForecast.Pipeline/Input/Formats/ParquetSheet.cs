using Parquet;
using Parquet.Schema;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Reads the flat columns of a Parquet file, a row group at a time. Line 1 is the header.</summary>
internal static class ParquetSheet
{
    /// <param name="withBooleans">Without it such columns are empty, so that none is taken to name a site.</param>
    public static Sheet Open(Stream content, Unpacker unpacker, bool withBooleans) =>
        new(
            null,
            Damage.RefuseIn("Parquet", RowsAsync(content, unpacker, withBooleans).ToBlockingEnumerable()),
            IsTyped: true
        )
        {
            HeaderLine = 1,
        };

    private static async IAsyncEnumerable<Row> RowsAsync(Stream content, Unpacker unpacker, bool withBooleans)
    {
        ParquetFooter.Check(content);
        await using var reader = await ParquetReader.CreateAsync(
            new EndingStream(content),
            new ParquetOptions { UseDateOnlyTypeForDates = true }
        );
        DataField[] fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        var groups = reader.Metadata!.RowGroups;
        if (fields.Length > Limits.Columns || groups.Sum(group => (double)group.NumRows) * fields.Length > Limits.Cells)
        {
            throw Limits.Exceeded(1, $"{Limits.Columns} columns or {Limits.Cells} cells");
        }

        unpacker.Allow(groups.Sum(group => (double)group.TotalByteSize));
        var line = 1;
        yield return new Row(line, [.. fields.Select(field => field.Name)]);
        for (var i = 0; i < reader.RowGroupCount; i++)
        {
            using var group = reader.OpenRowGroupReader(i);
            var columns = new List<Func<int, object?>>();
            foreach (var field in fields)
            {
                columns.Add(
                    withBooleans && field.ClrType == typeof(bool)
                        ? await ReadAsync<bool>(group, field)
                        : await ReadAsync(group, field)
                );
            }

            for (var row = 0; row < group.RowCount; row++)
            {
                var cells = new Row(++line, [.. columns.Select(column => TypedCell.Text(column(row)))]);
                if (Array.Exists(cells.Cells, cell => cell.Length > 0))
                {
                    yield return cells;
                }
            }
        }
    }

    private static async Task<Func<int, object?>> ReadAsync(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return row => texts[row];
        }

        if (field.ClrType == typeof(DateTime))
        {
            // Only a timestamp that says so is an instant. Any other is a time on the site's clock.
            var kind = field
                is DateTimeDataField
            {
                IsAdjustedToUTC: true,
                DateTimeFormat: not (DateTimeFormat.Impala or DateTimeFormat.Date)
            }
                ? DateTimeKind.Utc
                : DateTimeKind.Unspecified;
            var times = await ReadAsync<DateTime>(group, field);
            return row => times(row) is DateTime time ? DateTime.SpecifyKind(time, kind) : null;
        }

        return await (
            Type.GetTypeCode(field.ClrType) switch
            {
                TypeCode.Double => ReadAsync<double>(group, field),
                TypeCode.Single => ReadAsync<float>(group, field),
                TypeCode.Decimal => ReadAsync<decimal>(group, field),
                TypeCode.Int64 => ReadAsync<long>(group, field),
                TypeCode.Int32 => ReadAsync<int>(group, field),
                TypeCode.Int16 => ReadAsync<short>(group, field),
                TypeCode.SByte => ReadAsync<sbyte>(group, field),
                TypeCode.UInt64 => ReadAsync<ulong>(group, field),
                TypeCode.UInt32 => ReadAsync<uint>(group, field),
                TypeCode.UInt16 => ReadAsync<ushort>(group, field),
                TypeCode.Byte => ReadAsync<byte>(group, field),
                _ when field.ClrType == typeof(DateOnly) => ReadAsync<DateOnly>(group, field),
                _ => Task.FromResult<Func<int, object?>>(_ => null),
            }
        );
    }

    private static async Task<Func<int, object?>> ReadAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync<T>(field, optional.AsMemory());
            return row => optional[row];
        }

        var values = new T[group.RowCount];
        await group.ReadAsync<T>(field, values.AsMemory());
        return row => values[row];
    }
}
