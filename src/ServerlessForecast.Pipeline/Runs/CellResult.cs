using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>The rows from one site, model and horizon. The longest horizon's cell also forecasts the future.</summary>
internal sealed record CellResult(
    IReadOnlyList<AccuracyRow> Accuracy,
    IReadOnlyList<BacktestRow> Backtests,
    IReadOnlyList<ForecastRow> Forecasts,
    IReadOnlyList<ParameterRow> Parameters
)
{
    public static CellResult Failed(string site, string model, int horizon, Scheme scheme, string note) =>
        new(
            [
                .. CrossValidation
                    .SamplesOf(scheme)
                    .Select(sample => new AccuracyRow(site, model, horizon, sample, null, Status.Failed, note)),
            ],
            [],
            [],
            []
        );
}
