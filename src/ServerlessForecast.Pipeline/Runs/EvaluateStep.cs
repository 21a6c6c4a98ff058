using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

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
        if ((await SiteSeries.LoadAsync(store, plan.Parts, cancellation)).Series is not { } series)
        {
            return [];
        }

        var done = (await store.ListAsync(plan.CellFolder(), cancellation)).Select(file => file.Path).ToHashSet();
        var horizons = plan.Settings.SchemeFor(series.Grid.Interval).Horizons;
        return
        [
            .. plan
                .Settings.ModelNames()
                .SelectMany(model =>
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
        if ((await SiteSeries.LoadAsync(store, plan.Parts, cancellation)).Series is not { } series)
        {
            return;
        }

        var results = Evaluate(plan, batch, plan.Settings.CreateModel(batch.Model), series);
        foreach (var (horizon, result) in batch.Horizons.Zip(results))
        {
            await store.WriteJsonAsync(plan.CellPath(batch.Model, horizon), result, cancellation);
        }
    }

    /// <summary>A result for each horizon of the batch. A fault in the model fails its cells and nothing else.</summary>
    internal static IEnumerable<CellResult> Evaluate(
        SitePlan plan,
        CellBatch batch,
        IForecastModel model,
        CountSeries series
    )
    {
        var (site, name, scheme) = (plan.Site, batch.Model, plan.Settings.SchemeFor(series.Grid.Interval));
        var validation = new CrossValidation(model, series, scheme);

        // Rolling horizons share their cutoffs, so the longest that has folds holds every backtest.
        var longestScored = scheme.Horizons.LastOrDefault(horizon => scheme.TrainingLengths(series, horizon).Count > 0);
        return batch.Horizons.Select(horizon =>
        {
            try
            {
                var backtest = validation.Run(horizon);
                var keepsFolds = plan.Settings.KeepBacktests is true && (scheme.IsHoldOut || horizon == longestScored);
                var (forecasts, parameters) =
                    horizon == scheme.Horizons[^1] && series.Summary.Observed > 0
                        ? Forecast(site, name, GuardedFit.Of(model, series), horizon)
                        : ([], []);
                return new CellResult(
                    [
                        .. backtest.Assessments.Select(each => new AccuracyRow(
                            site,
                            name,
                            horizon,
                            each.Sample,
                            each.Score,
                            each.Score is null ? Status.Skipped : Status.Ok,
                            each.Note
                        )),
                    ],
                    keepsFolds ? [.. backtest.Folds.SelectMany(fold => BacktestRow.Of(site, name, series, fold))] : [],
                    forecasts,
                    parameters
                );
            }
            catch (Exception fault) when (fault is not OutOfMemoryException)
            {
                return CellResult.Failed(site, name, horizon, scheme, $"{fault.GetType().Name}: {fault.Message}");
            }
        });
    }

    private static (ForecastRow[] Forecasts, ParameterRow[] Parameters) Forecast(
        string site,
        string name,
        GuardedFit fit,
        int steps
    )
    {
        var model = fit.Model;
        var future = new Fold(model.History.Length, model.Forecast(steps), fit.FallbackReason);
        return (
            [.. ForecastRow.Of(site, name, model.History.Grid, future)],
            [.. model.Parameters.Select(parameter => new ParameterRow(site, name, parameter, model.Likelihood))]
        );
    }
}
