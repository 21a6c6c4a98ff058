using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Figures;

/// <summary>What the report shows of a site's backtests, beside their scores.</summary>
/// <param name="Models">The ranked ones, the recommended first.</param>
/// <param name="Rival">A sentence on a model that is clearly better than the recommended one.</param>
/// <param name="LastFolds">For each of the best models, its last fold that has counts.</param>
/// <param name="Counts">What happened in the first of those, with NaN for an outage.</param>
internal sealed record BacktestFigures(
    TimeGrid Grid,
    IReadOnlyList<string> Models,
    string? Rival,
    IReadOnlyList<ForecastBands> LastFolds,
    double[] Counts,
    Calibration? Calibration
)
{
    public const string Entry = "backtest-figures.json";
    public const int MostModels = 9;

    private const int MostSteps = 400;

    /// <param name="models">At least one.</param>
    public static BacktestFigures Of(
        CountSeries series,
        IReadOnlyList<string> models,
        Func<string, IReadOnlyList<Fold>> folds,
        string? rival
    )
    {
        bool HasCounts(Fold fold) =>
            Enumerable.Range(fold.TrainingLength, fold.Forecasts.Count).Any(step => series[step] is not null);

        ForecastBands[] last =
        [
            .. from model in models.Take(MostModels)
            let fold = folds(model).LastOrDefault(HasCounts)
            where fold is not null
            select ForecastBands.Of(model, fold, MostSteps),
        ];
        var steps = last.Take(1).SelectMany(leading => Enumerable.Range(leading.First, leading.Means.Length));
        return new(
            series.Grid,
            models,
            rival,
            last,
            [.. steps.Select(step => series[step] ?? double.NaN)],
            Calibration.Of(series, folds(models[0]))
        );
    }
}
