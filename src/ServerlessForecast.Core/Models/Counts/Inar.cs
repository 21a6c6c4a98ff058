using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// INAR(p), y(t) = Σ αᵢ ∘ y(t − i) + ε(t), with independent binomial thinnings and Poisson(λ) arrivals (Du and Li
/// 1991), by maximum likelihood conditional on the first counts of each unbroken stretch.
/// </summary>
/// <param name="orders">p, or none to search.</param>
internal sealed class Inar(int[] orders, ModelOptions options) : IForecastModel
{
    /// <summary>Fewer transitions cannot tell survivors from arrivals. A judgement.</summary>
    private const int LeastTerms = 15;

    /// <summary>As in <see cref="OrderSearch"/>.</summary>
    private const int TermsPerLag = 10;

    /// <summary>In log-likelihood: far within the estimates' standard errors.</summary>
    private const double Tolerance = 1e-7;

    private readonly OrderSearch search = new(options);

    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        UnsuitableHistoryException.ThrowIfNotWhole(history);
        if (orders is [var order])
        {
            return Estimate(history, new InarSample(history, order), Guess(history, order));
        }

        // Scattered outages can leave few long stretches, and then only low orders have a sample to compare on.
        var widest = new InarSample(history, OrderSearch.HighestOrder(history.Summary.Observed));
        while (widest.Window > 1 && widest.Terms < Math.Max(LeastTerms, TermsPerLag * widest.Window))
        {
            widest = new InarSample(history, widest.Window - 1);
        }

        var fits = new List<Fitted>();
        for (var p = 1; p <= widest.Window; p++)
        {
            var start = p == 1 ? Guess(history, 1) : [.. fits[^1].Estimates, 0];
            var tolerance = p < widest.Window ? OrderSearch.Tolerance : Tolerance;
            fits.Add(Estimate(history, widest.OfOrder(p), start, tolerance));
        }

        // A lower order is fitted again in full, with the counts that the comparison had to leave out.
        var best = search.Best(fits, fit => fit.Likelihood);
        return best == fits[^1]
            ? best
            : Estimate(history, new InarSample(history, best.Estimates.Length - 1), best.Estimates);
    }

    private static double[] Guess(CountSeries history, int order) =>
        [Math.Max(ParameterSpace.Margin, 0.6 * history.Summary.Mean), .. Enumerable.Repeat(0.4 / order, order)];

    private static Fitted Estimate(CountSeries history, InarSample sample, double[] start, double tolerance = Tolerance)
    {
        if (sample.Terms < LeastTerms)
        {
            throw new UnsuitableHistoryException($"outages leave too few runs of {sample.Window + 1} observed counts");
        }

        var (estimates, at) = ConstrainedNewton.Maximise(
            sample.Expand,
            start,
            ParameterSpace.Stationary(start.Length - 1),
            tolerance
        );
        return new Fitted(history, sample, estimates, at.Value);
    }

    private sealed class Fitted(CountSeries history, InarSample sample, double[] estimates, double logLikelihood)
        : FittedModel(history)
    {
        public double[] Estimates => estimates;

        public override Likelihood Likelihood => new(logLikelihood, estimates.Length, sample.Terms);

        public override IReadOnlyList<Parameter> Parameters =>
            [
                new("p", estimates.Length - 1),
                .. sample
                    .Errors(estimates)
                    .Select((error, i) => new Parameter(i == 0 ? "lambda" : $"alpha_{i}", estimates[i], error)),
            ];

        /// <summary>The model's mean and variance at each lead, in the family that matches both.</summary>
        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
        {
            var alphas = estimates[1..];
            var (carry, reset) = (new ErrorCarry(alphas, alphas), ErrorCarry.LastReset(series, first));
            var expected = new double[series.Length];
            var moments = new List<(double, double)>(series.Length - first);
            var values = series.Values;
            for (var t = 0; t < series.Length; t++)
            {
                double mean = estimates[0],
                    errorVariance = estimates[0];
                for (var i = 0; i < alphas.Length; i++)
                {
                    var survivors = alphas[i] * (t > i ? expected[t - 1 - i] : History.Summary.Mean);
                    mean += survivors;
                    errorVariance += (1 - alphas[i]) * survivors;
                }

                if (t >= first)
                {
                    moments.Add((mean, errorVariance + carry.Variance));
                }

                expected[t] = double.IsNaN(values[t]) ? mean : values[t];
                if (t >= reset)
                {
                    carry.Pass(series[t] is not null, errorVariance);
                }
            }

            return new MomentList(moments);
        }
    }
}
