using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// The autoregressive conditional Poisson model (Heinen 2003), also called INGARCH, and its negative binomial form
/// (Christou and Fokianos 2014), by maximum likelihood under positivity and stationarity.
/// </summary>
/// <param name="orders">p and q, or none to search.</param>
internal sealed class Acp(int[] orders, ModelOptions options) : IForecastModel
{
    private readonly OrderSearch search = new(options);
    private readonly Family family = options.Choice("distribution", Family.Auto);

    private enum Family
    {
        Auto,
        Poisson,
        NegativeBinomial,
    }

    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        if (orders is [var fixedP, var fixedQ])
        {
            return Choose(history, fixedP, fixedQ);
        }

        // The distribution is chosen once, at order (1, 1). Each order then starts from the better of the two that
        // are nested in it, so its likelihood is never below theirs.
        var first = Choose(history, 1, 1);
        var highest = OrderSearch.HighestOrder(history.Summary.Observed / 2);
        var fits = new Dictionary<(int P, int Q), AcpFit>();
        for (var p = 1; p <= highest; p++)
        {
            for (var q = 0; q <= highest; q++)
            {
                var nested = new[] { (p - 1, q), (p, q - 1) }
                    .Where(fits.ContainsKey)
                    .Select(order => fits[order])
                    .MaxBy(fit => fit.Likelihood.LogLikelihood);
                var start = nested is null ? Guess(history, p, q) : Widen(nested, p, q);
                fits[(p, q)] =
                    (p, q) == (1, 1)
                        ? first
                        : Estimate(history, new AcpRecursion(history, p, q), start, (nested ?? first).Dispersion);
            }
        }

        return search.Best(fits.Values, fit => fit.Likelihood);
    }

    /// <summary>Maximises the likelihood from a start. A dispersion of 0 stays 0; any other is estimated too.</summary>
    internal static AcpFit Estimate(CountSeries history, AcpRecursion recursion, double[] start, double dispersion)
    {
        // κ is orthogonal to the mean parameters (Lawless 1987), so taking them in turn converges in a few rounds.
        var space = ParameterSpace.Stationary(recursion.P + recursion.Q);
        var estimates = start;
        for (var round = 0; round < 20; round++)
        {
            var earlier = dispersion;
            estimates = ConstrainedNewton
                .Maximise(point => recursion.Expand(point, earlier), estimates, space, 1e-6)
                .Point;
            dispersion = earlier > 0 ? Dispersion.ByLikelihood(history.Values, recursion.Means(estimates), earlier) : 0;
            if (Math.Abs(dispersion - earlier) <= 2e-3 * earlier)
            {
                break;
            }
        }

        return new AcpFit(history, recursion.P, estimates, dispersion, recursion.LogLikelihood(estimates, dispersion));
    }

    /// <summary>A start with the history's mean and moderate persistence.</summary>
    internal static double[] Guess(CountSeries history, int p, int q)
    {
        double[] weights = [.. Enumerable.Repeat(0.4 / p, p), .. Enumerable.Range(0, q).Select(_ => 0.3 / q)];
        return [Math.Max(ParameterSpace.Margin, history.Summary.Mean * (1 - weights.Sum())), .. weights];
    }

    private static double[] Widen(AcpFit nested, int p, int q)
    {
        var widened = new double[1 + p + q];
        nested.Estimates.AsSpan(0, 1 + nested.P).CopyTo(widened);
        nested.Estimates.AsSpan(1 + nested.P).CopyTo(widened.AsSpan(1 + p));
        return widened;
    }

    /// <summary>Fits one order under the distribution that was asked for, or else the one that the data prefer.</summary>
    private AcpFit Choose(CountSeries history, int p, int q)
    {
        var recursion = new AcpRecursion(history, p, q);
        var poisson = Estimate(history, recursion, Guess(history, p, q), 0);
        var dispersion =
            family == Family.Poisson ? 0 : Dispersion.ByLikelihood(history.Values, recursion.Means(poisson.Estimates));
        if (dispersion == 0)
        {
            return poisson;
        }

        var wider = Estimate(history, recursion, poisson.Estimates, dispersion);
        return family == Family.NegativeBinomial ? wider : search.Best([poisson, wider], fit => fit.Likelihood);
    }
}
