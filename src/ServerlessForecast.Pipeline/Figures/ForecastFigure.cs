using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Figures;

/// <summary>The recommended forecast, after the recent counts.</summary>
/// <param name="Counts">Those just before it, with NaN for none.</param>
/// <param name="Idle">The recent outages, and the closed and unwatched times then and in the forecast.</param>
internal sealed record ForecastFigure(
    TimeGrid Grid,
    double[] Counts,
    ForecastBands Bands,
    double[] Q25,
    double[] Q75,
    IReadOnlyList<ForecastFigure.Run> Idle,
    string? FallbackReason
)
{
    private const int MostSteps = 1000;

    public static ForecastFigure Of(CountSeries series, string model, Fold future)
    {
        var (interval, bands) = (series.Grid.Interval, ForecastBands.Of(model, future, MostSteps));
        double[] Quantiles(double level) => [.. future.Forecasts.Take(MostSteps).Select(step => step.Quantile(level))];

        var shown = Math.Min(MostSteps, Math.Max(bands.Means.Length, (interval.IsSubDaily ? 1 : 3) * interval.Season));
        var recent = new Stretch(Math.Max(0, series.Length - shown), series.Length);
        var ahead = series.Extend(bands.Means.Length);
        IEnumerable<Run> Runs(StepState state, int end) =>
            Stretch
                .Where(end, step => ahead.StateAt(step) == state)
                .Where(run => run.End > recent.Start)
                .Select(run => new Run(state, run));

        return new(
            series.Grid,
            [.. recent.Steps().Select(step => series[step] ?? double.NaN)],
            bands,
            Quantiles(0.25),
            Quantiles(0.75),
            [
                .. Runs(StepState.Outage, series.Length),
                .. Runs(StepState.Closed, ahead.Length),
                .. Runs(StepState.Unwatched, ahead.Length),
            ],
            future.FallbackReason
        );
    }

    internal sealed record Run(StepState State, Stretch Steps);
}
