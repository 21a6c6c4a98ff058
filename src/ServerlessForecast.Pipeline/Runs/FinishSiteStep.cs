using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>
/// Gathers a site's cells, makes <c>auto</c> from them, ranks the models and stages its rows for publishing.
/// </summary>
public static class FinishSiteStep
{
    public static async Task<SiteOutcome> RunAsync(IStore store, SiteRequest request, CancellationToken cancellation)
    {
        var plan = await SitePlan.ReadAsync(store, request, cancellation);
        var folder = SitePlan.FolderOf(request);
        var (series, note) = await plan.LoadAsync(store, cancellation);
        if (series is null)
        {
            return await FailAsync(store, request, note, cancellation);
        }

        var (scheme, lineup) = (plan.Settings.SchemeFor(series.Grid.Interval), plan.Settings.Lineup);
        var cells = new List<CellResult>();
        foreach (var model in lineup.Fitted)
        {
            foreach (var horizon in scheme.Horizons)
            {
                cells.Add(
                    await store.ReadJsonAsync<CellResult>(plan.CellPath(model, horizon), cancellation)
                        ?? CellResult.Failed(
                            model,
                            horizon,
                            scheme,
                            "The evaluation did not finish. See the run's log."
                        )
                );
            }
        }

        if (lineup.HasAuto)
        {
            cells.AddRange([
                .. AutoCells.Of(
                    plan.Settings.CreateChoice(),
                    series,
                    scheme,
                    cells.Where(cell => lineup.Members.Contains(cell.Model))
                ),
            ]);
        }

        var tables = new SiteTables(plan.Site, series, cells, lineup.Shown);
        var (accuracy, forecasts) = (tables.Accuracy(), tables.Forecasts().ToList());
        var (status, verdict) =
            series.Summary.Observed == 0 ? (Status.Skipped, "Nothing was observed.")
            : forecasts.Count == 0 ? (Status.Failed, "No model gave a forecast. See the accuracy table.")
            : (
                Status.Ok,
                accuracy.All(row => row.Score is null) ? "No model could be scored. See the accuracy table." : null
            );
        var site = new SiteRow(plan.Site, status, Notes.Join(verdict, note)).Describing(series);

        await AccuracyRow.Table.StageAsync(store, folder, accuracy, cancellation);
        if (plan.Settings.KeepBacktests is true)
        {
            await BacktestRow.Table.StageAsync(store, folder, tables.Backtests(), cancellation);
        }
        await ForecastRow.Table.StageAsync(store, folder, forecasts, cancellation);
        await ParameterRow.Table.StageAsync(store, folder, tables.Parameters(), cancellation);
        await SiteRow.Table.StageAsync(store, folder, [site], cancellation);
        return new SiteOutcome(site, accuracy);
    }

    /// <summary>Records that a site lacks some result, so that the run can publish the others.</summary>
    public static async Task<SiteOutcome> FailAsync(
        IStore store,
        SiteRequest request,
        string? reason,
        CancellationToken cancellation
    )
    {
        // What an earlier step learnt of the site is kept.
        var staged = await SiteRow.Table.StagedAsync(store, SitePlan.FolderOf(request), cancellation);
        var site = staged.SingleOrDefault()
            ?? new SiteRow((await SitePlan.ReadAsync(store, request, cancellation)).Site, Status.Failed, null);
        site = site with { Status = Status.Failed, Note = Notes.Join(site.Note == reason ? null : site.Note, reason) };
        await SiteRow.Table.StageAsync(store, SitePlan.FolderOf(request), [site], cancellation);
        return new SiteOutcome(site, []);
    }
}
