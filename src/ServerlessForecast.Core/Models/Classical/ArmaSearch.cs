using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>A process of one order with its likelihood.</summary>
/// <param name="Point">
/// Each factor's partial autocorrelations, for which a stationary and invertible process is a box, and then the mean's
/// distance from the sample's in units of the series' spread.
/// </param>
internal sealed record ArmaFit(ArmaOrder Order, double[] Point, Arma Process, Likelihood Likelihood);

/// <summary>Estimates ARMA processes from one differenced series.</summary>
/// <param name="isExact">Whether to use the exact likelihood, or else the conditional sum of squares.</param>
internal sealed class ArmaSearch(Observations data, int period, bool isExact)
{
    /// <summary>The bound on a partial autocorrelation, just inside stationarity and invertibility.</summary>
    private const double Edge = 0.999;

    private readonly double scale = data.Scale;
    private readonly double average = data.Values.Average();

    /// <param name="near">A fit of any order to start from.</param>
    public ArmaFit Fit(ArmaOrder order, ArmaFit? near, double tolerance)
    {
        var known = near?.Order.Split(near.Point);
        double[] start =
        [
            .. order.Sizes.SelectMany((size, kind) => (known?[kind] ?? []).Concat(new double[size]).Take(size)),
        ];
        var space = ParameterSpace.Box(start.Length, -Edge, Edge);
        if (order.HasMean)
        {
            (space.Lower[^1], space.Upper[^1]) = (double.NegativeInfinity, double.PositiveInfinity);
        }

        Arma At(double[] point) => ProcessOf(order, point, partials => LagPolynomial.FromPartials(partials));
        var best = Gaussian.Maximise(
            (point, errors) => Errors(At(point)).CopyTo(errors),
            data.Values.Length,
            start,
            space,
            tolerance
        );
        return new ArmaFit(order, best, At(best), LikelihoodOf(At(best), order));
    }

    /// <summary>
    /// The standard error of each weight and then of the mean, from the curvature of the likelihood. There are none if
    /// an estimate is on the edge or the likelihood has no peak.
    /// </summary>
    public double?[] StandardErrorsOf(ArmaFit fit)
    {
        const double Step = 1e-4;
        var (size, (ar, ma, seasonalAr, seasonalMa, _, _)) = (fit.Order.Size, fit.Process);
        double[] weights = [.. ar, .. ma, .. seasonalAr, .. seasonalMa];
        double Height(int i, int along, int j, int across)
        {
            double[] point = [.. weights, .. fit.Point[weights.Length..]];
            point[i] += along * Step;
            point[j] += across * Step;
            return LikelihoodOf(ProcessOf(fit.Order, point, each => each), fit.Order).LogLikelihood;
        }

        if (size == 0 || fit.Point.Take(weights.Length).Any(partial => Math.Abs(partial) >= Edge))
        {
            return new double?[size];
        }

        var information = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var twist = Height(i, 1, j, -1) + Height(i, -1, j, 1) - Height(i, 1, j, 1) - Height(i, -1, j, -1);
                information[i, j] = information[j, i] = twist / (4 * Step * Step);
            }
        }

        var errors = StandardErrors.Sandwich(information, information, [.. Enumerable.Range(0, size)]);
        return [.. errors.Select((error, i) => i < weights.Length ? error : error * scale)];
    }

    private Arma ProcessOf(ArmaOrder order, double[] point, Func<double[], double[]> weights)
    {
        var parts = order.Split(point);
        var mean = order.HasMean ? average + (point[^1] * scale) : 0;
        return new Arma(weights(parts[0]), weights(parts[1]), weights(parts[2]), weights(parts[3]), period, mean);
    }

    private double[] Errors(Arma process) => isExact ? process.ExactErrors(data) : process.ConditionalErrors(data);

    private Likelihood LikelihoodOf(Arma process, ArmaOrder order) =>
        Gaussian.Likelihood(Errors(process), data.Observed, order.Size + 1, scale);
}
