using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// Estimates an <see cref="InmaProcess"/> by conditional least squares: it has the history's mean and variance, and
/// the θ between 0 and 1 with the least squared one-step errors. The predictions allow for the noise of thinning;
/// the usual moving-average recursion mistakes that for arrivals, and so understates θ.
/// </summary>
/// <param name="orders">q, or none to search.</param>
internal sealed class Inma(int[] orders, ModelOptions options) : IForecastModel
{
    private readonly OrderSearch search = new(options);

    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        UnsuitableHistoryException.ThrowIfNotWhole(history);
        if (orders is [var order])
        {
            return new Fitted(history, Estimate(history, new double[order]));
        }

        List<InmaProcess> processes = [Estimate(history, [0])];
        while (processes.Count < OrderSearch.HighestOrder(history.Summary.Observed))
        {
            processes.Add(Estimate(history, [.. processes[^1].Thetas.Skip(1), 0]));
        }

        return new Fitted(history, search.Best(processes, process => QuasiLikelihood(process, history)));
    }

    private static InmaProcess Estimate(CountSeries history, double[] start)
    {
        var (mean, variance) = (history.Summary.Mean, history.Summary.Variance);
        double[] Errors(double[] thetas)
        {
            var counts = history.Values;
            var errors = new double[counts.Length];
            InmaProcess.Matching(thetas, mean, variance).Filter(counts, errors, []);
            var scale = 1 / Math.Sqrt(variance);
            for (var t = 0; t < errors.Length; t++)
            {
                errors[t] = double.IsNaN(counts[t]) ? 0 : scale * (counts[t] - errors[t]);
            }

            return errors;
        }

        // With errors in units of the deviation, this tolerance is about 1% of a standard error.
        var best = LeastSquares.Minimise(Errors, start, ParameterSpace.Box(start.Length, 0, 1), 1e-4);
        return InmaProcess.Matching(best, mean, variance);
    }

    /// <summary>
    /// The Gaussian likelihood of the prediction errors. The true likelihood is intractable. This one serves to
    /// compare orders, but not to compare with other models, so it is not reported.
    /// </summary>
    private static Likelihood QuasiLikelihood(InmaProcess process, CountSeries history)
    {
        var (means, variances) = process.Filter(history.Values);
        var sum = 0.0;
        for (var t = 0; t < history.Length; t++)
        {
            if (history[t] - means[t] is { } error)
            {
                sum -= (Math.Log(Math.Tau * variances[t]) + (error * error / variances[t])) / 2;
            }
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
            var (means, variances) = process.Filter(series.Values);
            return
            [
                .. Enumerable
                    .Range(first, series.Length - first)
                    .Select(t =>
                    {
                        var mean = Math.Max(means[t], 0.01 * process.Lambda);
                        return CountDistribution.FromMoments(mean, variances[t] * mean / process.Mean);
                    }),
            ];
        }
    }
}
