using System.Runtime.CompilerServices;

namespace ServerlessForecast.Core.Numerics;

/// <summary>Polynomials 1 − a₁B − a₂B² − … in the lag B, each given by its weights a.</summary>
internal static class LagPolynomial
{
    /// <summary>
    /// The weights with these partial autocorrelations, by Durbin and Levinson's recursion. All roots lie outside the
    /// unit circle exactly if all partials lie between −1 and 1.
    /// </summary>
    public static double[] FromPartials(ReadOnlySpan<double> partials)
    {
        var weights = partials.ToArray();
        for (var k = 1; k < weights.Length; k++)
        {
            Reflect(weights.AsSpan(0, k), -weights[k], 1);
        }

        return weights;
    }

    /// <summary>The best linear predictor of a stationary series from its last values, by the same recursion.</summary>
    /// <param name="covariances">From lag 0. Those beyond are zero.</param>
    public static (double[] Weights, double[] Partials) FromAutocovariances(ReadOnlySpan<double> covariances, int order)
    {
        var (weights, partials, descending) = (new double[order], new double[order], new double[order]);
        for (var lag = 1; lag <= Math.Min(order, covariances.Length - 1); lag++)
        {
            descending[^lag] = covariances[lag];
        }

        var unexplained = covariances[0];
        for (var k = 0; k < order; k++)
        {
            var partial = (descending[^(k + 1)] - Lanes.Dot(weights.AsSpan(0, k), descending.AsSpan(^k))) / unexplained;
            Reflect(weights.AsSpan(0, k), -partial, 1);
            weights[k] = partials[k] = partial;
            unexplained *= 1 - (partial * partial);
        }

        return (weights, partials);
    }

    public static double[] ToPartials(ReadOnlySpan<double> weights)
    {
        var partials = weights.ToArray();
        for (var k = partials.Length - 1; k > 0; k--)
        {
            Reflect(partials.AsSpan(0, k), partials[k], 1 / (1 - (partials[k] * partials[k])));
        }

        return partials;
    }

    public static bool HasRootWithin(double[] weights, double radius) =>
        !ToPartials([.. weights.Select((weight, i) => weight * Math.Pow(radius, i + 1))])
            .All(partial => Math.Abs(partial) < 1);

    /// <summary>The product of a polynomial in B and one in B to the power of a period.</summary>
    public static double[] Multiply(double[] weights, double[] seasonal, int period)
    {
        var product = new double[weights.Length + (seasonal.Length * period)];
        weights.CopyTo(product, 0);
        for (var j = 0; j < seasonal.Length; j++)
        {
            var lag = (j + 1) * period;
            product[lag - 1] += seasonal[j];
            for (var i = 0; i < weights.Length; i++)
            {
                product[lag + i] -= seasonal[j] * weights[i];
            }
        }

        return product;
    }

    /// <summary>
    /// The autocovariances at lags 0 to <paramref name="last"/> of the stationary process ar(B) y = ma(B) ε, where ε
    /// has variance 1.
    /// </summary>
    public static double[] Autocovariances(double[] ar, double[] ma, int last)
    {
        // Those of the autoregression come from its partials, and the moving average then filters them.
        var (weights, pure) = (ToPartials(ar), new double[Math.Max(ar.Length, last + ma.Length) + 1]);
        var unexplained = pure[0] = 1 / weights.Aggregate(1.0, (product, each) => product * (1 - (each * each)));
        for (var lag = 1; lag < pure.Length; lag++)
        {
            var order = Math.Min(lag - 1, weights.Length);
            for (var i = 0; i < order; i++)
            {
                pure[lag] += weights[i] * pure[lag - 1 - i];
            }

            if (order < weights.Length)
            {
                pure[lag] += weights[order] * unexplained;
                unexplained *= 1 - (weights[order] * weights[order]);
                Reflect(weights.AsSpan(0, order), -weights[order], 1);
            }
        }

        (int Lag, double Weight)[] terms = [(0, -1), .. Terms(ma)];
        var covariances = new double[last + 1];
        foreach (var one in terms)
        {
            foreach (var other in terms)
            {
                for (var lag = 0; lag <= last; lag++)
                {
                    covariances[lag] += one.Weight * other.Weight * pure[Math.Abs(lag + one.Lag - other.Lag)];
                }
            }
        }

        return covariances;
    }

    /// <summary>The weights that are not zero, which in a seasonal polynomial are few.</summary>
    public static (int Lag, double Weight)[] Terms(double[] weights) =>
        [.. weights.Select((weight, i) => (Lag: i + 1, Weight: weight)).Where(term => term.Weight != 0)];

    /// <summary>Adds a multiple of the reversed weights to the weights, and scales the result.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static void Reflect(Span<double> weights, double multiple, double scale)
    {
        for (int i = 0, j = weights.Length - 1; i <= j; i++, j--)
        {
            var (low, high) = (weights[i], weights[j]);
            (weights[i], weights[j]) = (scale * (low + (multiple * high)), scale * (high + (multiple * low)));
        }
    }
}
