using ServerlessForecast.Core.Aggregation.Forecasts;
using ServerlessForecast.Core.Aggregation.Totals;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Summing;

/// <summary>Adds up one group's totals and forecasts, a few sites at a time. Nothing is refitted.</summary>
public static class GroupStep
{
    public static async Task<GroupOutcome> RunAsync(IStore store, GroupRequest request, CancellationToken cancellation)
    {
        var plan = await store.ReadWorkAsync<GroupPlan>(GroupPlan.PathOf(request), cancellation);
        SiteArchive archive;
        try
        {
            archive = await SumAsync(store, request.RunId, plan, cancellation);
        }
        catch (Exception fault) when (Faults.IsOfArithmetic(fault))
        {
            var outcome = new GroupOutcome(plan.Name, 0, [], null) { Failure = Faults.Describe(fault) };
            archive = SiteArchive.Empty.With(SiteArchive.Entry(outcome));
        }

        await archive.WriteAsync(store, SiteArchive.PathOf(request), cancellation);
        return archive.Outcome<GroupOutcome>()!;
    }

    private static async Task<SiteArchive> SumAsync(
        IStore store,
        string runId,
        GroupPlan plan,
        CancellationToken cancellation
    )
    {
        IAsyncEnumerable<byte[]> Entries(Func<MemberRow, bool> isIn, ArchiveKind kind, string entry) =>
            plan
                .Members.Where(member => isIn(member.Row))
                .Select(member => new SiteRequest(runId, member.Key))
                .ReadEachAsync(
                    async site =>
                        (await SiteArchive.ReadAsync(store, site, kind, cancellation)).Find(entry)
                        ?? throw StoreException.Deleted(SiteArchive.PathOf(site, kind)),
                    cancellation
                );

        var (totals, forecast) = (
            new GroupTotals(),
            plan.Window is { } window ? new GroupForecast(window) : null
        );
        await foreach (var site in Entries(member => member.InTotals, ArchiveKind.Fill, SiteArchive.TotalsEntry))
        {
            totals.Add(SiteTotals.FromBytes(site));
        }

        await foreach (
            var site in Entries(member => member.InForecast, ArchiveKind.Forecast, SiteArchive.ForecastEntry)
        )
        {
            forecast!.TryAdd(JointForecast.FromBytes(site));
        }

        var tables = new GroupTables(plan);
        var (totalRows, forecastRows) = (tables.Totals(totals), tables.Forecasts(forecast));
        var noted = plan
            .Members.Where(member => member.Row.Note is not null)
            .ToLookup(member => member.IsDuplicate, member => member.Row);
        var outcome = new GroupOutcome(
            plan.Name,
            tables.Sites,
            [.. totalRows.Where(row => row.Period != PeriodKind.Day)],
            forecast is null ? null : ForecastSummary.Of(forecast.Window.Grid.Interval, forecastRows)
        )
        {
            Lacking = [.. noted[false]],
            Duplicates = [.. noted[true]],
        };
        return SiteArchive.Empty.With(
            SiteArchive.Entry(outcome),
            SiteArchive.Entry(TotalRow.GroupTable, totalRows),
            SiteArchive.Entry(ForecastTotalRow.GroupTable, forecastRows),
            SiteArchive.Entry(MemberRow.Table, plan.Members.Select(member => member.Row))
        );
    }
}
