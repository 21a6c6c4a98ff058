using System.Runtime.CompilerServices;
using System.Text.Json;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>A result table. Each site leaves its rows in a folder of its own, and publishing joins them.</summary>
internal abstract class Table(string name)
{
    public string Name => name;

    /// <summary>Writes the table to the run's results.</summary>
    /// <returns>The number of rows.</returns>
    public abstract Task<long> PublishAsync(
        IStore store,
        string runId,
        IReadOnlyList<string> siteFolders,
        bool withCsv,
        CancellationToken cancellation
    );
}

/// <summary>Defines a table's columns in order, after <c>run_id</c>.</summary>
internal sealed class Table<TRow>(string name, params IReadOnlyList<Column<TRow>> columns) : Table(name)
{
    public Table<TRow> Text(string column, Func<TRow, string?> value) => With(Column.Text(column, value));

    /// <summary>An enum's member, in kebab-case.</summary>
    public Table<TRow> Label(string column, Func<TRow, Enum> value) =>
        Text(column, row => JsonNamingPolicy.KebabCaseLower.ConvertName(value(row).ToString()));

    public Table<TRow> Number(string column, Func<TRow, double?> value) => With(Column.Number(column, value));

    public Table<TRow> Whole(string column, Func<TRow, int?> value) => With(Column.Whole(column, value));

    public Table<TRow> Truth(string column, Func<TRow, bool> value) => With(Column.Truth(column, value));

    public Table<TRow> Time(string column, Func<TRow, DateTime?> value) => With(Column.Time(column, value));

    public Table<TRow> Date(string column, Func<TRow, DateOnly?> value) => With(Column.Date(column, value));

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
    public Table<TRow> Distribution(Func<TRow, Outlook> outlook) =>
        Outlook
            .Percents.Index()
            .Aggregate(
                Number("mean", row => outlook(row).Mean).Number("p_zero", row => outlook(row).ProbabilityOfZero),
                (table, each) => table.Number($"q{each.Item:00}", row => outlook(row).Quantiles[each.Index])
            );

    public Task StageAsync(IStore store, string siteFolder, IEnumerable<TRow> rows, CancellationToken cancellation) =>
        store.WriteJsonAsync(Staged(siteFolder), rows, cancellation);

    public async Task<TRow[]> StagedAsync(IStore store, string siteFolder, CancellationToken cancellation) =>
        await store.ReadJsonAsync<TRow[]>(Staged(siteFolder), cancellation) ?? [];

    public override async Task<long> PublishAsync(
        IStore store,
        string runId,
        IReadOnlyList<string> siteFolders,
        bool withCsv,
        CancellationToken cancellation
    )
    {
        Column<TRow>[] all = [Column.Text<TRow>("run_id", _ => runId), .. columns];
        var rows = StagedRowsAsync(store, siteFolders, cancellation);
        var count = 0L;
        await SaveAsync("parquet", async stream =>
            count = await TableFormats.WriteParquetAsync(stream, all, rows, cancellation)
        );
        if (withCsv)
        {
            await SaveAsync("csv", stream => TableFormats.WriteCsvAsync(stream, all, rows, cancellation));
        }

        return count;

        async Task SaveAsync(string extension, Func<Stream, Task> write)
        {
            await using var scratch = Scratch.Create();
            await write(scratch);
            scratch.Position = 0;
            await store.WriteAsync($"{StoreLayout.Results(runId)}/{Name}.{extension}", scratch, cancellation);
        }
    }

    private async IAsyncEnumerable<TRow> StagedRowsAsync(
        IStore store,
        IReadOnlyList<string> siteFolders,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        foreach (var folder in siteFolders)
        {
            foreach (var row in await StagedAsync(store, folder, cancellation))
            {
                yield return row;
            }
        }
    }

    private string Staged(string siteFolder) => $"{siteFolder}/{Name}.json";

    private Table<TRow> With(Column<TRow> column) => new(Name, [.. columns, column]);
}
