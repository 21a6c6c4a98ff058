using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Options;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// The autoregressive conditional Poisson model (Heinen 2003), also called INGARCH, by maximum likelihood under
/// positivity and stationarity.
/// </summary>
/// <remarks>
/// The negative binomial form keeps the Poisson estimates of the mean, which are consistent whatever the dispersion
/// (Christou and Fokianos 2014), and maximises over the dispersion alone. A joint maximum gives busy hours so little
/// weight that on seasonal counts its long-run mean lands far above the data.
/// </remarks>
/// <param name="orders">p and q, or none to search.</param>
internal sealed class Acp(int[] orders, ModelOptions options) : IForecastModel
{
    /// <summary>In log-likelihood: far within the estimates' standard errors.</summary>
    private const double Tolerance = 1e-6;

    // The sums of the weights at the start of a search: moderate persistence, well inside the space.
    private const double StartAlphas = 0.4;
    private const double StartBetas = 0.3;

    private readonly OrderSearch search = new(options);
    private readonly CountFamily family = options.Choice("distribution", CountFamily.Auto);

    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        var (p, q) = orders is [var fixedP, var fixedQ] ? (fixedP, fixedQ) : (1, 1);
        var recursion = new AcpRecursion(history, p, q);
        var first = WithDistribution(Estimate(history, recursion, Guess(history, p, q)), recursion);
        if (orders.Length > 0)
        {
            return first;
        }

        // Orders are compared at one dispersion. A Poisson likelihood would overrate extra lags on wider counts.
        // One that repeats the weights of a lower order cannot win.
        var best = search.Best(
            EveryOrder(history, recursion).DistinctBy(fit => AcpWeights.Of(fit.Estimates, fit.P)),
            fit => fit.WithDispersion(first.Dispersion, recursion).Likelihood
        );
        return WithDistribution(Estimate(history, recursion.WithOrder(best.P, best.Q), best.Estimates), recursion);
    }

    /// <summary>Maximises the Poisson likelihood from a start.</summary>
    internal static AcpFit Estimate(
        CountSeries history,
        AcpRecursion recursion,
        double[] start,
        double tolerance = Tolerance
    )
    {
        var space = ParameterSpace.Stationary(recursion.P + recursion.Q);
        var (estimates, at) = ConstrainedNewton.Maximise(
            new SecantCorrection(recursion.Expand).At,
            start,
            space,
            tolerance
        );
        return new AcpFit(history, recursion.P, estimates, 0, at.Value);
    }

    /// <summary>A start with the history's mean and moderate persistence.</summary>
    internal static double[] Guess(CountSeries history, int p, int q)
    {
        double[] weights =
        [
            .. Enumerable.Repeat(StartAlphas / p, p),
            .. Enumerable.Range(0, q).Select(_ => StartBetas / q),
        ];
        return [Math.Max(ParameterSpace.Margin, history.Summary.Mean * (1 - weights.Sum())), .. weights];
    }

    /// <summary>Each order starts from the best of those that are nested in it, so it never fits worse.</summary>
    private static List<AcpFit> EveryOrder(CountSeries history, AcpRecursion recursion)
    {
        var highest = OrderSearch.HighestOrder(history.Summary.Observed / 2);
        var fits = new List<AcpFit>();
        for (var p = 1; p <= highest; p++)
        {
            for (var q = 0; q <= highest; q++)
            {
                var nested = fits.Where(fit => fit.P <= p && fit.Q <= q).MaxBy(fit => fit.Likelihood.LogLikelihood);
                fits.Add(
                    Estimate(
                        history,
                        recursion.WithOrder(p, q),
                        nested is null ? Guess(history, p, q) : Widen(nested, p, q),
                        OrderSearch.Tolerance
                    )
                );
            }
        }

        return fits;
    }

    private static double[] Widen(AcpFit nested, int p, int q)
    {
        var widened = new double[1 + p + q];
        nested.Estimates.AsSpan(0, 1 + nested.P).CopyTo(widened);
        nested.Estimates.AsSpan(1 + nested.P).CopyTo(widened.AsSpan(1 + p));
        return widened;
    }

    /// <summary>The distribution that was asked for, or else the one that the data prefer.</summary>
    private AcpFit WithDistribution(AcpFit poisson, AcpRecursion recursion)
    {
        if (family == CountFamily.Poisson)
        {
            return poisson;
        }

        var means = recursion.WithOrder(poisson.P, poisson.Q).Means(poisson.Estimates);
        var wider = poisson.WithDispersion(Dispersion.ByLikelihood(poisson.History.Values, means), recursion);
        return family == CountFamily.NegativeBinomial ? wider : search.Best([poisson, wider], fit => fit.Likelihood);
    }
}
