using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Tables;

internal sealed record BacktestRow(
    string Site,
    string Model,
    DateTime Cutoff,
    int Step,
    StepTime Time,
    double? Actual,
    DistributionSummary Distribution
)
{
    public static Table<BacktestRow> Table { get; } =
        new Table<BacktestRow>("backtests")
            .Text("site", row => row.Site)
            .Text("model", row => row.Model)
            .Time("cutoff", row => row.Cutoff)
            .Whole("step", row => row.Step)
            .Timestamp(row => row.Time)
            .Number("actual", row => row.Actual)
            .Distribution(row => row.Distribution);

    public static IEnumerable<BacktestRow> Of(string site, string model, CountSeries series, Fold fold)
    {
        var (first, cutoff) = (fold.TrainingLength, series.Grid.InstantAt(fold.TrainingLength - 1).ToDateTimeUtc());
        return fold.Forecasts.Select(
            (forecast, i) =>
                new BacktestRow(
                    site,
                    model,
                    cutoff,
                    i + 1,
                    StepTime.Of(series.Grid, first + i),
                    series[first + i],
                    DistributionSummary.Of(forecast)
                )
        );
    }
}
