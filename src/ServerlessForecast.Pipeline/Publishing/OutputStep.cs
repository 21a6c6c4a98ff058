using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Publishing;

/// <summary>Writes one of a run's outputs to its folder in <c>results/runs</c>, a few sites at a time.</summary>
public static class OutputStep
{
    public static async Task<IReadOnlyList<OutputRequest>> ListAsync(
        IStore store,
        string runId,
        CancellationToken cancellation
    ) => Of(runId, await RunPlan.ReadAsync(store, runId, cancellation));

    public static async Task RunAsync(IStore store, OutputRequest output, CancellationToken cancellation)
    {
        // A repeat that comes late must not change a complete run.
        if (await Manifest.ReadAsync(store, StoreLayout.Results(output.RunId), cancellation) is null)
        {
            var plan = await RunPlan.ReadAsync(store, output.RunId, cancellation);
            var sites = await Worklist.SitesAsync(store, output.RunId, cancellation);
            var receipt = await WriteAsync(store, plan, sites, output, cancellation);
            await store.WriteJsonAsync(Receipt.PathOf(output), receipt, cancellation);
        }
    }

    internal static OutputRequest[] Of(string runId, RunPlan plan) =>
        [
            new(runId, StoreLayout.ReportName),
            .. ResultTables
                .All.Where(each => each.IsWanted(plan.Settings))
                .Select(each => new OutputRequest(runId, each.Table.Name)),
        ];

    internal static async Task<Receipt> WriteAsync(
        IStore store,
        RunPlan plan,
        SiteRequest[] sites,
        OutputRequest output,
        CancellationToken cancellation
    )
    {
        if (output.Name == StoreLayout.ReportName)
        {
            return new Receipt(
                await ReportWriter.WriteAsync(store, output.RunId, plan, sites, cancellation),
                Rows: null
            );
        }

        var (table, kind, _) = ResultTables.All.Single(each => each.Table.Name == output.Name);
        var groups = (await RunGroups.ReadAsync(store, output.RunId, cancellation)).Requests(output.RunId);
        var doubts = kind is null ? await DoubtsAsync(store, plan, sites, groups, cancellation) : null;
        var archives = kind switch
        {
            null => null,
            ArchiveKind.Run => new[]
            {
                await SiteArchive.ReadRunAsync(store, output.RunId, cancellation),
            }.ToAsyncEnumerable(),
            ArchiveKind.Group => groups.ReadEachAsync(
                group => SiteArchive.ReadAsync(store, group, cancellation),
                cancellation
            ),
            { } own => sites.ReadEachAsync(site => SiteArchive.ReadAsync(store, site, own, cancellation), cancellation),
        };
        var staged = archives?.Select(archive => archive.Find(table.Name)).OfType<byte[]>()
            ?? new[] { AttentionTable.Table.Stage(doubts!) }.ToAsyncEnumerable();
        var (writer, path) = (
            new TableWriter(table, output.RunId),
            $"{StoreLayout.Results(output.RunId)}/{table.Name}"
        );
        var rows = 0L;
        await store.WriteAsync(
            $"{path}.parquet",
            async stream => rows = await writer.WriteParquetAsync(stream, staged, cancellation),
            cancellation
        );
        if (plan.Settings.Csv is not true)
        {
            return new Receipt(Files: 1, rows, doubts);
        }

        await store.WriteAsync(
            $"{path}.csv",
            stream => writer.WriteCsvAsync(stream, staged, cancellation),
            cancellation
        );
        return new Receipt(Files: 2, rows, doubts);
    }

    private static async Task<IReadOnlyList<Doubt>> DoubtsAsync(
        IStore store,
        RunPlan plan,
        SiteRequest[] sites,
        GroupRequest[] groups,
        CancellationToken cancellation
    )
    {
        var doubts = new RunDoubts(plan.FileDoubts);
        await foreach (
            var site in sites.ReadEachAsync(site => SiteResults.ReadAsync(store, site, cancellation), cancellation)
        )
        {
            doubts.Add(site.Outcome);
        }

        await foreach (
            var group in groups.ReadEachAsync(group => SiteArchive.ReadAsync(store, group, cancellation), cancellation)
        )
        {
            doubts.Add(group.Outcome<GroupOutcome>()!);
        }

        return doubts.All();
    }

    /// <param name="Rows">Null for an output that is no table.</param>
    /// <param name="Doubts">The rows of <c>attention</c>, for the manifest; null for any other output.</param>
    internal sealed record Receipt(int Files, long? Rows, IReadOnlyList<Doubt>? Doubts = null)
    {
        public static string PathOf(OutputRequest output) =>
            $"{StoreLayout.RunWork(output.RunId)}/{output.Name}.receipt.json";
    }
}
