using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>Cross-validates a site's cells, each of which is a model and a horizon.</summary>
public static class EvaluateStep
{
    /// <summary>The site's cells that no run has evaluated yet, in batches as the plan says.</summary>
    public static async Task<IReadOnlyList<CellBatch>> PendingAsync(SiteWork site, CancellationToken cancellation)
    {
        if (await site.Store.ReadCachedAsync(FinishSiteStep.ArchivePath(site), cancellation) is not null)
        {
            return [];
        }

        var models = await ModelCells.OpenAllAsync(site);
        var stored = (await site.Store.ListAsync(site.TestedFolder, cancellation))
            .Select(file => file.Path)
            .ToHashSet();
        async Task<bool> IsDoneAsync(string path) =>
            stored.Contains(path) && await site.Store.ReadCachedAsync(path, cancellation) is not null;

        var batches = new List<CellBatch>();
        foreach (var cells in await IsDoneAsync(Backtests.PathOf(site, models)) ? [] : models)
        {
            var horizons = cells.Scheme.Horizons;
            var done = await Task.WhenAll(horizons.Select(horizon => IsDoneAsync(cells.PathOf(horizon))));
            batches.AddRange(
                horizons
                    .Where((_, i) => !done[i])
                    .Chunk(site.Plan.PacksCells ? horizons.Count : 1)
                    .Select(batch => new CellBatch(site.Request, cells.Model, batch))
            );
        }

        return batches;
    }

    public static async Task RunAsync(SiteWork site, CellBatch batch, CancellationToken cancellation)
    {
        if ((await site.LoadAsync()).Series is null)
        {
            return;
        }

        var cells = await ModelCells.OpenAsync(site, batch.Model);
        var validation = new CrossValidation(site.Plan.Settings.CreateModel(batch.Model), cells.Series, cells.Scheme)
        {
            KnownFolds = await cells.EarlierFoldsAsync(cancellation),
        };
        foreach (var horizon in batch.Horizons)
        {
            var result = Evaluate(batch.Model, validation, cells.Series, cells.Scheme, horizon);
            string[] keys = [.. (result.Folds?.Unpack() ?? []).Select(fold => cells.FoldKey(fold.TrainingLength))];
            await site.Store.CacheJsonAsync(cells.PathOf(horizon), result with { FoldKeys = keys }, cancellation);
        }
    }

    /// <summary>A fault in the model fails its cell and nothing else.</summary>
    internal static CellResult Evaluate(
        string model,
        CrossValidation validation,
        CountSeries series,
        Scheme scheme,
        int horizon
    )
    {
        try
        {
            var backtest = validation.Run(horizon);
            return new CellResult(model, horizon, backtest.Assessments)
            {
                Folds = CellResult.KeepsFolds(scheme, series, horizon) ? PackedFolds.Of(backtest.Folds) : null,
            };
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return CellResult.Failed(model, horizon, scheme, Faults.Describe(fault));
        }
    }
}
