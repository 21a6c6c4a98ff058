using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <param name="estimates">ω, the α and then the β.</param>
/// <param name="dispersion">The negative binomial's κ, or 0 for the Poisson.</param>
internal sealed class AcpFit(CountSeries history, int p, double[] estimates, double dispersion, double logLikelihood)
    : FittedModel(history)
{
    public double[] Estimates => estimates;

    public double Dispersion => dispersion;

    public int P => p;

    public int Q => estimates.Length - 1 - p;

    public override Likelihood Likelihood =>
        new(logLikelihood, estimates.Length + (dispersion > 0 ? 1 : 0), History.Summary.Observed);

    public override IReadOnlyList<Parameter> Parameters
    {
        get
        {
            var recursion = new AcpRecursion(History, p, Q);
            var errors = recursion.Errors(estimates);
            var dispersionError =
                dispersion > 0
                    ? Distributions.Dispersion.StandardError(History.Values, recursion.Means(estimates), dispersion)
                    : null;
            return
            [
                new("p", p),
                new("q", Q),
                .. estimates.Select(
                    (value, i) =>
                        new Parameter(
                            i == 0 ? "omega"
                                : i <= p ? $"alpha_{i}"
                                : $"beta_{i - p}",
                            value,
                            errors[i]
                        )
                ),
                new("dispersion", dispersion, dispersionError),
            ];
        }
    }

    /// <param name="recursion">Over the same history, of any order.</param>
    public AcpFit WithDispersion(double other, AcpRecursion recursion) =>
        new(History, p, estimates, other, recursion.WithOrder(p, Q).LogLikelihood(estimates, other));

    /// <summary>
    /// One step ahead the distribution is the model's own. Further ahead it has no closed form, so it is the negative
    /// binomial with the model's mean and variance.
    /// </summary>
    public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
    {
        var means = new AcpRecursion(series, p, Q).Means(estimates);
        double Weight(int lag) => (lag <= p ? estimates[lag] : 0) + (lag <= Q ? estimates[p + lag] : 0);
        var carry = new ErrorCarry([.. Enumerable.Range(1, Math.Max(p, Q)).Select(Weight)], estimates[1..(p + 1)]);

        // With a large κ the model's variance grows without bound, although its mean settles. No forecast is made
        // more dispersed than the history as a whole.
        var summary = History.Summary;
        var widest = Math.Max(dispersion, (summary.Variance - summary.Mean) / (summary.Mean * summary.Mean));

        var moments = new List<(double, double)>(series.Length - first);
        for (var t = ErrorCarry.LastReset(series, first); t < series.Length; t++)
        {
            var mean = means[t];
            var meanVariance = Math.Min(carry.Variance, (widest - dispersion) * mean * mean / (1 + dispersion));
            var errorVariance = mean + (dispersion * ((mean * mean) + meanVariance));
            if (t >= first)
            {
                moments.Add((mean, errorVariance + meanVariance));
            }

            carry.Pass(series[t] is not null, errorVariance);
        }

        return new MomentList(moments);
    }
}
