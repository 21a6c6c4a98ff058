using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.HolidayGrowth;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>Cross-validates a site's cells, each of which is a model and a horizon.</summary>
public static class EvaluateStep
{
    /// <summary>The site's cells that no run has evaluated yet, in batches as the plan says.</summary>
    public static async Task<IReadOnlyList<CellBatch>> PendingAsync(SiteWork site, CancellationToken cancellation)
    {
        var stored = (await site.Store.ListAsync(site.Folder, cancellation)).Select(file => file.Path).ToHashSet();
        async Task<bool> IsDoneAsync(string path) =>
            stored.Contains(path) && await site.Store.ReadCachedAsync(path, cancellation) is not null;
        if (await IsDoneAsync(FinishSiteStep.ArchivePath(site)) || (await site.LoadAsync()).Series is not { } series)
        {
            return [];
        }

        var (settings, interval) = (site.Plan.Settings, series.Grid.Interval);
        var horizons = settings.SchemeFor(interval).Horizons;
        var batches = new List<CellBatch>();
        foreach (var model in settings.LineupFor(interval).Fitted)
        {
            var done = await Task.WhenAll(horizons.Select(horizon => IsDoneAsync(site.CellPath(model, horizon))));
            batches.AddRange(
                horizons
                    .Where((_, i) => !done[i])
                    .Chunk(site.Plan.PacksCells ? horizons.Count : 1)
                    .Select(batch => new CellBatch(site.Request, model, batch))
            );
        }

        return batches;
    }

    public static async Task RunAsync(SiteWork site, CellBatch batch, CancellationToken cancellation)
    {
        if ((await site.LoadAsync()).Series is not { } series)
        {
            return;
        }

        if (batch.Model == ModelLineup.Paired)
        {
            series = await Pairing.PairAsync(site.Store, site.Plan, series, cancellation);
        }

        foreach (
            var result in Evaluate(site.Plan, batch, site.Plan.Settings.CreateModelAt(site.Site, batch.Model), series)
        )
        {
            await site.Store.CacheJsonAsync(site.CellPath(batch.Model, result.Horizon), result, cancellation);
        }
    }

    /// <summary>
    /// A result for each horizon of the batch. A fault in the model fails its cells and nothing else.
    /// </summary>
    internal static IEnumerable<CellResult> Evaluate(
        SitePlan plan,
        CellBatch batch,
        IForecastModel model,
        CountSeries series
    )
    {
        var scheme = plan.Settings.SchemeFor(series.Grid.Interval);
        var validation = new CrossValidation(model, series, scheme);
        return batch.Horizons.Select(horizon =>
        {
            try
            {
                var backtest = validation.Run(horizon);
                var cell = new CellResult(batch.Model, horizon, backtest.Assessments)
                {
                    Folds = CellResult.KeepsFolds(scheme, series, horizon) ? PackedFolds.Of(backtest.Folds) : null,
                };
                return horizon == scheme.Horizons[^1] && series.Summary.Observed > 0
                    ? WithFuture(plan.Site, cell, GuardedFit.Of(model, series))
                    : cell;
            }
            catch (Exception fault) when (fault is not OutOfMemoryException)
            {
                return CellResult.Failed(batch.Model, horizon, scheme, $"{fault.GetType().Name}: {fault.Message}");
            }
        });
    }

    private static CellResult WithFuture(string site, CellResult cell, GuardedFit fit) =>
        cell with
        {
            Future = PackedFolds.Of([fit.Forecast(cell.Horizon)]),
            Parameters = fit.Model.Parameters,
            Likelihood = fit.Model.Likelihood,
            Components = fit.Model is HolidayGrowthFit growth
                ? [.. growth.Components(cell.Horizon).Select(day => ComponentRow.Of(site, cell.Model, day))]
                : [],
        };
}
