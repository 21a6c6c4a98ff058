using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>Gathers a site's cells, ranks its models and stages its rows for publishing.</summary>
public static class FinishSiteStep
{
    public static async Task<SiteOutcome> RunAsync(IStore store, SiteRequest request, CancellationToken cancellation)
    {
        var plan = await SitePlan.ReadAsync(store, request, cancellation);
        var folder = SitePlan.FolderOf(request);
        var (series, note) = await SiteSeries.LoadAsync(store, plan.Parts, cancellation);
        if (series is null)
        {
            return await FailAsync(store, request, note, cancellation);
        }

        var scheme = plan.Settings.SchemeFor(series.Grid.Interval);
        var cells = new List<CellResult>();
        foreach (var model in plan.Settings.ModelNames())
        {
            foreach (var horizon in scheme.Horizons)
            {
                cells.Add(
                    await store.ReadJsonAsync<CellResult>(plan.CellPath(model, horizon), cancellation)
                        ?? CellResult.Failed(
                            plan.Site,
                            model,
                            horizon,
                            scheme,
                            "The evaluation did not finish. See the run's log."
                        )
                );
            }
        }

        var accuracy = Ranked([.. cells.SelectMany(cell => cell.Accuracy)]);
        var (status, verdict) =
            series.Summary.Observed == 0 ? (Status.Skipped, "Nothing was observed.")
            : cells.All(cell => cell.Forecasts.Count == 0)
                ? (Status.Failed, "No model gave a forecast. See the accuracy table.")
            : (
                Status.Ok,
                accuracy.All(row => row.Score is null) ? "No model could be scored. See the accuracy table." : null
            );
        var site = new SiteRow(plan.Site, status, verdict is null ? note : $"{verdict} {note}".Trim()).Describing(
            series
        );

        await AccuracyRow.Table.StageAsync(store, folder, accuracy, cancellation);
        await BacktestRow.Table.StageAsync(store, folder, cells.SelectMany(cell => cell.Backtests), cancellation);
        await ForecastRow.Table.StageAsync(store, folder, cells.SelectMany(cell => cell.Forecasts), cancellation);
        await ParameterRow.Table.StageAsync(store, folder, cells.SelectMany(cell => cell.Parameters), cancellation);
        await SiteRow.Table.StageAsync(store, folder, [site], cancellation);
        return new SiteOutcome(site, accuracy);
    }

    /// <summary>Records that a site has no result, so that the run can publish the others.</summary>
    public static async Task<SiteOutcome> FailAsync(
        IStore store,
        SiteRequest request,
        string? reason,
        CancellationToken cancellation
    )
    {
        var site = new SiteRow((await SitePlan.ReadAsync(store, request, cancellation)).Site, Status.Failed, reason);
        await SiteRow.Table.StageAsync(store, SitePlan.FolderOf(request), [site], cancellation);
        return new SiteOutcome(site, []);
    }

    private static AccuracyRow[] Ranked(AccuracyRow[] rows) =>
        [
            .. rows.Select(row =>
                row.Score is not { } score
                    ? row
                    : row with
                    {
                        Rank =
                            1
                            + rows.Count(other =>
                                other.Horizon == row.Horizon
                                && other.Sample == row.Sample
                                && other.Score?.Rps < score.Rps
                            ),
                    }
            ),
        ];
}
