using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>
/// Where one model's cells lie at a site. They are named by the counts that the folds cover, and each fold by the
/// counts up to its cutoff, so new counts cost only the folds that they add or change.
/// </summary>
internal sealed class ModelCells
{
    private readonly SiteWork site;

    private ModelCells(SiteWork site, string model, CountSeries series)
    {
        (this.site, Model, Series, Scheme) = (site, model, series, site.Plan.Settings.SchemeFor(series.Grid.Interval));
        Key =
            $"{site.DigestOf(series, Scheme.TestedLength(series))} {string.Join(' ', Scheme.TrainingLengths(series, Scheme.Horizons[^1]))}";
    }

    public string Model { get; }

    public CountSeries Series { get; }

    public Scheme Scheme { get; }

    /// <summary>Stands for all that the cells depend on, beyond what names their folder.</summary>
    public string Key { get; }

    /// <summary>The site's files must have joined.</summary>
    public static async Task<ModelCells> OpenAsync(SiteWork site, string model) =>
        new(site, model, await site.SeriesForAsync(model));

    /// <summary>Those of every model that is fitted at a site; none if its files cannot be joined.</summary>
    public static async Task<ModelCells[]> OpenAllAsync(SiteWork site) =>
        (await site.LoadAsync()).Series is { } series
            ? await Task.WhenAll(
                site.Plan.LineupFor(series.Grid.Interval).Fitted.Select(model => OpenAsync(site, model))
            )
            : [];

    public string PathOf(int horizon) => site.TestedPath($"{Model}.{horizon}", "json", Key);

    public string FoldKey(int trainingLength) => site.DigestOf(Series, trainingLength, Scheme.Horizons[^1]);

    /// <summary>Gives the fold of a training length if the newest cell of the longest horizon has it.</summary>
    public async Task<Func<int, Fold?>> EarlierFoldsAsync(CancellationToken cancellation)
    {
        var prefix = $"{site.TestedFolder}/{Model}.{Scheme.Horizons[^1]}-";
        var newest = (await site.Store.ListAsync(site.TestedFolder, cancellation))
            .Where(file => file.Path.StartsWith(prefix, StringComparison.Ordinal))
            .MaxBy(file => file.Modified);
        var cell = newest is null ? null : await site.Store.ReadCachedAsync<CellResult>(newest.Path, cancellation);
        return length =>
            cell?.FoldKeys.ToList().IndexOf(FoldKey(length)) is >= 0 and var index ? cell.Folds!.Unpack()[index] : null;
    }
}
