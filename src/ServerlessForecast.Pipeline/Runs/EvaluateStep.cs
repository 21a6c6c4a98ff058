using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>Cross-validates a site's cells, each of which is a model and a horizon.</summary>
public static class EvaluateStep
{
    /// <summary>The site's cells that no run has evaluated yet, in batches as the plan says.</summary>
    public static async Task<IReadOnlyList<CellBatch>> PendingAsync(
        IStore store,
        SiteRequest request,
        CancellationToken cancellation
    )
    {
        var plan = await SitePlan.ReadAsync(store, request, cancellation);
        if ((await plan.LoadAsync(store, cancellation)).Series is not { } series)
        {
            return [];
        }

        var done = (await store.ListAsync(plan.CellFolder(), cancellation)).Select(file => file.Path).ToHashSet();
        var horizons = plan.Settings.SchemeFor(series.Grid.Interval).Horizons;
        return
        [
            .. plan.Settings.Lineup.Fitted.SelectMany(model =>
                horizons
                    .Where(horizon => !done.Contains(plan.CellPath(model, horizon)))
                    .Chunk(plan.PacksCells ? horizons.Count : 1)
                    .Select(batch => new CellBatch(request, model, batch))
            ),
        ];
    }

    public static async Task RunAsync(IStore store, CellBatch batch, CancellationToken cancellation)
    {
        var plan = await SitePlan.ReadAsync(store, batch.Site, cancellation);
        if ((await plan.LoadAsync(store, cancellation)).Series is not { } series)
        {
            return;
        }

        var results = Evaluate(plan, batch, plan.Settings.CreateModel(batch.Model), series);
        foreach (var (horizon, result) in batch.Horizons.Zip(results))
        {
            await store.WriteJsonAsync(plan.CellPath(batch.Model, horizon), result, cancellation);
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
                    ? WithFuture(cell, GuardedFit.Of(model, series))
                    : cell;
            }
            catch (Exception fault) when (fault is not OutOfMemoryException)
            {
                return CellResult.Failed(batch.Model, horizon, scheme, $"{fault.GetType().Name}: {fault.Message}");
            }
        });
    }

    private static CellResult WithFuture(CellResult cell, GuardedFit fit) =>
        cell with
        {
            Future = PackedFolds.Of([fit.Forecast(cell.Horizon)]),
            Parameters = fit.Model.Parameters,
            Likelihood = fit.Model.Likelihood,
        };
}
