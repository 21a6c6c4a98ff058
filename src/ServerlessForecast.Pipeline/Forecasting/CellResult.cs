using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>The outcome of one site, model and horizon.</summary>
internal sealed record CellResult(
    string Model,
    int Horizon,
    IReadOnlyList<Assessment> Assessments,
    bool IsFailed = false
)
{
    /// <summary>The backtests, in the cells that <see cref="KeepsFolds"/> names.</summary>
    public PackedFolds? Folds { get; init; }

    /// <summary>What each of those was made from, as <see cref="ModelCells"/> names it.</summary>
    public IReadOnlyList<string> FoldKeys { get; init; } = [];

    /// <summary>Rolling horizons share their cutoffs, so the longest that has folds holds every backtest.</summary>
    public static bool KeepsFolds(Scheme scheme, CountSeries series, int horizon) =>
        scheme.IsHoldOut
        || horizon == scheme.Horizons.LastOrDefault(each => scheme.TrainingLengths(series, each).Count > 0);

    public static CellResult Failed(string model, int horizon, Scheme scheme, string note) =>
        new(
            model,
            horizon,
            [.. CrossValidation.SamplesOf(scheme).Select(sample => new Assessment(sample, null, note))],
            IsFailed: true
        );
}
