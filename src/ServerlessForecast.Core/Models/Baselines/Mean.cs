using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Baselines;

/// <summary>The empirical distribution of the whole history, at every step. It suits any history.</summary>
internal sealed class Mean : IForecastModel
{
    public FittedModel Fit(CountSeries history) => new Fitted(history, CountDistribution.Empirical(history.Observed()));

    private sealed class Fitted(CountSeries history, CountDistribution distribution) : FittedModel(history)
    {
        public override IReadOnlyList<Parameter> Parameters => [new("mean", distribution.Mean)];

        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first) =>
            [.. Enumerable.Repeat(distribution, series.Length - first)];
    }
}
