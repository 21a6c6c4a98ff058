using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// Estimates an <see cref="InmaProcess"/> by moments: it has the history's mean and variance, and the θ between 0
/// and 1 whose first q autocorrelations come closest to the history's. Least squares on the usual moving-average
/// residuals would understate θ, because it mistakes the noise of thinning for arrivals.
/// </summary>
/// <param name="orders">q, or none to search.</param>
internal sealed class Inma(int[] orders, ModelOptions options) : IForecastModel
{
    private readonly OrderSearch search = new(options);

    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        UnsuitableHistoryException.ThrowIfNotWhole(history);
        var highest = orders is [var order] ? order : OrderSearch.HighestOrder(history.Summary.Observed);
        double[] correlations = [.. Enumerable.Range(1, highest).Select(lag => Autocorrelation(history, lag))];
        var process =
            orders.Length > 0
                ? Estimate(history.Summary, correlations)
                : search.Best(
                    Enumerable.Range(1, highest).Select(q => Estimate(history.Summary, correlations[..q])),
                    candidate => QuasiLikelihood(candidate, history)
                );
        return new Fitted(history, process);
    }

    /// <summary>Over the pairs of steps that were both observed; 0 if there are none.</summary>
    private static double Autocorrelation(CountSeries history, int lag)
    {
        var counts = history.Values;
        var (mean, sum, pairs) = (history.Summary.Mean, 0.0, 0);
        for (var t = lag; t < counts.Length; t++)
        {
            var product = (counts[t] - mean) * (counts[t - lag] - mean);
            (sum, pairs) = double.IsNaN(product) ? (sum, pairs) : (sum + product, pairs + 1);
        }

        return pairs == 0 ? 0 : sum / pairs / history.Summary.Variance;
    }

    private static InmaProcess Estimate(CountSummary summary, double[] correlations)
    {
        double[] Misfit(double[] thetas)
        {
            var process = InmaProcess.Matching(thetas, summary.Mean, summary.Variance);
            return [.. correlations.Select((target, i) => (process.Autocovariance(i + 1) / summary.Variance) - target)];
        }

        var order = correlations.Length;
        var best = LeastSquares.Minimise(Misfit, new double[order], ParameterSpace.Box(order, 0, 1));
        return InmaProcess.Matching(best, summary.Mean, summary.Variance);
    }

    /// <summary>
    /// The Gaussian likelihood of the prediction errors. The true likelihood is intractable. This one serves to
    /// compare orders, but not to compare with other models, so it is not reported.
    /// </summary>
    private static Likelihood QuasiLikelihood(InmaProcess process, CountSeries history)
    {
        var predictions = process.Filter(history.Values);
        var sum = 0.0;
        for (var t = 0; t < history.Length; t++)
        {
            var (mean, variance) = predictions[t];
            sum -= history[t] is { } count
                ? (Math.Log(Math.Tau * variance) + ((count - mean) * (count - mean) / variance)) / 2
                : 0;
        }

        return new Likelihood(sum, process.Thetas.Length + 1, history.Summary.Observed);
    }

    private sealed class Fitted(CountSeries history, InmaProcess process) : FittedModel(history)
    {
        public override IReadOnlyList<Parameter> Parameters =>
            [
                new("q", process.Thetas.Length - 1),
                new("lambda", process.Lambda),
                new("arrival_variance", process.ArrivalVariance),
                .. process.Thetas.Select((theta, i) => new Parameter($"theta_{i}", theta)).Skip(1),
            ];

        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
        {
            // A linear prediction can fall below zero, and its error variance is an average over all levels. So the
            // mean is kept positive, and the variance is shared out in proportion to it, as counts do.
            var overall = process.Mean;
            return
            [
                .. process
                    .Filter(series.Values)
                    .Skip(first)
                    .Select(prediction =>
                    {
                        var mean = Math.Max(prediction.Mean, 0.01 * process.Lambda);
                        return CountDistribution.FromMoments(mean, prediction.Variance * mean / overall);
                    }),
            ];
        }
    }
}
