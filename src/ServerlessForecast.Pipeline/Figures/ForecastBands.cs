using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;

namespace ServerlessForecast.Pipeline.Figures;

/// <summary>A forecast's means and 90% intervals, from a step of the series on.</summary>
internal sealed record ForecastBands(string Model, int First, double[] Means, double[] Q05, double[] Q95)
{
    public static ForecastBands Of(string model, Fold fold, int mostSteps)
    {
        var steps = fold.Forecasts.Take(mostSteps).ToList();
        double[] Each(Func<CountDistribution, double> value) => [.. steps.Select(value)];
        return new(
            model,
            fold.TrainingLength,
            Each(step => step.Mean),
            Each(step => step.Quantile(0.05)),
            Each(step => step.Quantile(0.95))
        );
    }
}
