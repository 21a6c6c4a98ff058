using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <param name="Ranked">As <see cref="BacktestTables.Ranked"/>.</param>
/// <param name="Folds">How many the first of those has.</param>
internal sealed record BacktestSummary(
    IReadOnlyList<AccuracyRow> Accuracy,
    IReadOnlyList<string> Ranked,
    int Folds,
    Rival? Rival = null
);
