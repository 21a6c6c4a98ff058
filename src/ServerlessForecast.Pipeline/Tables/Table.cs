using System.Text.Json;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>A result table. Each site stages its rows, and publishing joins them.</summary>
internal abstract class Table(string name)
{
    public string Name => name;

    /// <summary>A buffer for each column after <c>run_id</c>.</summary>
    public abstract IEnumerable<ColumnBuffer> CreateBuffers();
}

/// <summary>Defines a table's columns in order, after <c>run_id</c>.</summary>
internal sealed class Table<TRow>(string name, params IReadOnlyList<Column<TRow>> columns) : Table(name)
{
    public Table<TRow> Text(string column, Func<TRow, string?> value) => With(Column<TRow>.Text(column, value));

    /// <summary>An enum's member, in kebab-case.</summary>
    public Table<TRow> Label(string column, Func<TRow, Enum?> value) =>
        Text(column, row => value(row) is { } member ? JsonNamingPolicy.KebabCaseLower.ConvertName($"{member}") : null);

    /// <summary>A number that is not finite is written as null.</summary>
    public Table<TRow> Number(string column, Func<TRow, double?> value) =>
        With(column, ColumnType.Number, row => value(row) is { } number && double.IsFinite(number) ? number : null);

    public Table<TRow> Whole(string column, Func<TRow, int?> value) => With(column, ColumnType.Whole, value);

    public Table<TRow> Truth(string column, Func<TRow, bool?> value) => With(column, ColumnType.Truth, value);

    public Table<TRow> Time(string column, Func<TRow, DateTime?> value) => With(column, ColumnType.Time, value);

    public Table<TRow> Date(string column, Func<TRow, DateOnly?> value) => With(column, ColumnType.Date, value);

    /// <summary>The columns <c>start</c>, <c>end</c> and <c>steps</c>.</summary>
    public Table<TRow> Range(Func<TRow, TimeRange> range) =>
        Time("start", row => range(row).Start)
            .Time("end", row => range(row).End)
            .Whole("steps", row => range(row).Steps);

    /// <summary>The columns <c>timestamp</c>, <c>local_date</c> and <c>local_hour</c>.</summary>
    public Table<TRow> Timestamp(Func<TRow, StepTime> time) =>
        Time("timestamp", row => time(row).Utc)
            .Date("local_date", row => time(row).LocalDate)
            .Whole("local_hour", row => time(row).LocalHour);

    /// <summary>The columns <c>mean</c>, <c>p_zero</c> and <c>q05</c> to <c>q95</c>.</summary>
    public Table<TRow> Distribution(Func<TRow, DistributionSummary> distribution) =>
        DistributionSummary
            .Percents.Index()
            .Aggregate(
                Number("mean", row => distribution(row).Mean)
                    .Number("p_zero", row => distribution(row).ProbabilityOfZero),
                (table, each) => table.Number($"q{each.Item:00}", row => distribution(row).Quantiles[each.Index])
            );

    /// <summary>One site's rows, in the form that <see cref="TableWriter"/> reads.</summary>
    public byte[] Stage(IEnumerable<TRow> rows)
    {
        var all = rows as IReadOnlyList<TRow> ?? [.. rows];
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(all.Count);
        foreach (var column in columns)
        {
            column.Stage(writer, all);
        }

        return bytes.ToArray();
    }

    public override IEnumerable<ColumnBuffer> CreateBuffers() => columns.Select(column => column.CreateBuffer());

    private Table<TRow> With<T>(string column, ColumnType<T> type, Func<TRow, T?> value)
        where T : unmanaged => With(Column<TRow>.Of(column, type, value));

    private Table<TRow> With(Column<TRow> column) => new(Name, [.. columns, column]);
}
