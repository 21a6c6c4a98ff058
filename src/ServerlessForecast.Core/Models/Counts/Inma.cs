using System.Runtime.CompilerServices;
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
    /// <summary>With errors in units of the deviation, this is about 1% of a standard error.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>The floor on a mean, which a linear prediction can take below zero.</summary>
    private const double LeastArrivalShare = 0.01;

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
        void Errors(double[] thetas, Span<double> errors)
        {
            InmaProcess.Matching(thetas, mean, variance).Filter(history.Values, errors, []);
            Standardise(history.Values, errors, 1 / Math.Sqrt(variance));
        }

        var best = LeastSquares.Minimise(
            Errors,
            history.Length,
            start,
            ParameterSpace.Box(start.Length, 0, 1),
            Tolerance
        );
        return InmaProcess.Matching(best, mean, variance);
    }

    /// <summary>Turns predictions into scaled errors, which are 0 in an outage.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static void Standardise(ReadOnlySpan<double> counts, Span<double> predictions, double scale)
    {
        for (var t = 0; t < counts.Length; t += Lanes.Width)
        {
            var count = Lanes.At(counts, t);
            Lanes.Put(Lanes.WhereObserved(count, scale * (count - Lanes.At(predictions, t))), predictions, t);
        }
    }

    /// <summary>
    /// The Gaussian likelihood of the prediction errors. The true likelihood is intractable. This one serves to
    /// compare orders, but not to compare with other models, so it is not reported.
    /// </summary>
    private static Likelihood QuasiLikelihood(InmaProcess process, CountSeries history)
    {
        using var columns = new Workspace(2, history.Length);
        var counts = history.Values;
        var means = columns[0].Span;
        var variances = columns[1].Span;
        process.Filter(counts, means, variances);

        // The variance is constant over most of a run of counts.
        var (sum, variance, log) = (0.0, 0.0, 0.0);
        for (var t = 0; t < counts.Length; t++)
        {
            if (counts[t] - means[t] is var error and not double.NaN)
            {
                log = variances[t] == variance ? log : Math.Log(Math.Tau * variances[t]);
                variance = variances[t];
                sum -= (log + (error * error / variance)) / 2;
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
            var (least, overall) = (LeastArrivalShare * process.Lambda, process.Mean);
            var moments = new List<(double, double)>(series.Length - first);
            for (var t = first; t < series.Length; t++)
            {
                var mean = Math.Max(means[t], least);
                moments.Add((mean, variances[t] * mean / overall));
            }

            return new MomentList(moments);
        }
    }
}
