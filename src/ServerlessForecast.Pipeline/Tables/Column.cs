using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>One column of a table, in both of its formats.</summary>
internal sealed record Column<TRow>(
    DataField Field,
    Func<ParquetRowGroupWriter, IReadOnlyList<TRow>, Task> WriteParquetAsync,
    Func<TRow, string?> CsvText
);

/// <summary>Makes the columns of each type. All can hold null.</summary>
internal static class Column
{
    public static Column<TRow> Text<TRow>(string name, Func<TRow, string?> value)
    {
        var field = new DataField(name, typeof(string), isNullable: true);
        return new Column<TRow>(
            field,
            (group, rows) => group.WriteAsync(field, rows.Select(value).ToArray()),
            row => Inert(value(row))
        );
    }

    /// <summary>A number that is not finite is written as null.</summary>
    public static Column<TRow> Number<TRow>(string name, Func<TRow, double?> value) =>
        Of<TRow, double>(
            new DataField<double?>(name),
            row => value(row) is { } number && double.IsFinite(number) ? number : null,
            "R"
        );

    public static Column<TRow> Whole<TRow>(string name, Func<TRow, int?> value) =>
        Of(new DataField<int?>(name), value, "D");

    public static Column<TRow> Truth<TRow>(string name, Func<TRow, bool> value)
    {
        var field = new DataField<bool?>(name);
        return new Column<TRow>(
            field,
            (group, rows) => group.WriteAsync(field, new ReadOnlyMemory<bool?>([.. rows.Select(value)])),
            row => value(row) ? "true" : "false"
        );
    }

    public static Column<TRow> Date<TRow>(string name, Func<TRow, DateOnly?> value) =>
        Of(new DataField<DateOnly?>(name), value, "O");

    /// <summary>
    /// A UTC instant, in milliseconds. Parquet.Net's default is the legacy INT96. For a column of microseconds, version
    /// 6.1 writes the statistics in milliseconds, so a reader that filters by time would skip rows that match.
    /// </summary>
    public static Column<TRow> Time<TRow>(string name, Func<TRow, DateTime?> value) =>
        Of(
            new DateTimeDataField(
                name,
                DateTimeFormat.Timestamp,
                isAdjustedToUTC: true,
                DateTimeTimeUnit.Millis,
                isNullable: true
            ),
            value,
            "yyyy-MM-dd'T'HH:mm:ss'Z'"
        );

    private static Column<TRow> Of<TRow, T>(DataField field, Func<TRow, T?> value, string format)
        where T : struct, IFormattable =>
        new(
            field,
            (group, rows) => group.WriteAsync(field, new ReadOnlyMemory<T?>([.. rows.Select(value)])),
            row => value(row)?.ToString(format, CultureInfo.InvariantCulture)
        );

    /// <summary>Keeps a spreadsheet from running a user's text as a formula (OWASP, "CSV injection").</summary>
    private static string? Inert(string? text) =>
        text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
}
