namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// INMA(q), y(t) = ε(t) + Σ θᵢ ∘ ε(t − i), with independent binomial thinnings (Brännäs and Hall 2001).
/// </summary>
/// <param name="Thetas">θ₀ = 1, then θ₁ to θ_q, each from 0 to 1.</param>
/// <param name="Lambda">The mean of the arrivals ε.</param>
/// <param name="ArrivalVariance">Their variance.</param>
internal sealed record InmaProcess(double[] Thetas, double Lambda, double ArrivalVariance)
{
    public double Mean => Lambda * Thetas.Sum();

    /// <summary>The variance that thinning adds to the moving average of the arrivals.</summary>
    public double ThinningVariance => Lambda * Thetas.Sum(theta => theta * (1 - theta));

    /// <summary>The process with these θ₁ to θ_q that has this mean and, if arrivals can supply it, this variance.</summary>
    public static InmaProcess Matching(double[] thetas, double mean, double variance)
    {
        var process = new InmaProcess([1, .. thetas], mean / (1 + thetas.Sum()), 0);
        var left = Math.Max(1e-6 * variance, variance - process.ThinningVariance);
        return process with { ArrivalVariance = left / process.Thetas.Sum(theta => theta * theta) };
    }

    public double Autocovariance(int lag) =>
        (ArrivalVariance * Thetas.Zip(Thetas.Skip(lag), (a, b) => a * b).Sum()) + (lag == 0 ? ThinningVariance : 0);

    /// <summary>
    /// The best linear prediction of each count from those observed before it, and its error variance. Arrivals are
    /// never seen, so a Kalman filter tracks the last q + 1 of them, less their mean.
    /// </summary>
    public (double Mean, double Variance)[] Filter(ReadOnlySpan<double> counts)
    {
        var (size, mean, noise) = (Thetas.Length, Mean, ThinningVariance);
        var (arrivals, gain, covariance) = (new double[size], new double[size], new double[size, size]);
        for (var i = 0; i < size; i++)
        {
            covariance[i, i] = ArrivalVariance;
        }

        var predictions = new (double Mean, double Variance)[counts.Length];
        for (var t = 0; t < counts.Length; t++)
        {
            var (expected, variance) = (mean, noise);
            for (var i = 0; i < size; i++)
            {
                gain[i] = 0;
                for (var j = 0; j < size; j++)
                {
                    gain[i] += covariance[i, j] * Thetas[j];
                }

                expected += Thetas[i] * arrivals[i];
                variance += Thetas[i] * gain[i];
            }

            predictions[t] = (expected, variance);

            // Update and age by one step together. Row and column 0 describe a new arrival, so they never change.
            var (precision, error) = double.IsNaN(counts[t]) ? (0, 0) : (1 / variance, counts[t] - expected);
            for (var i = size - 1; i > 0; i--)
            {
                arrivals[i] = arrivals[i - 1] + (gain[i - 1] * precision * error);
                for (var j = size - 1; j > 0; j--)
                {
                    covariance[i, j] = covariance[i - 1, j - 1] - (gain[i - 1] * gain[j - 1] * precision);
                }
            }
        }

        return predictions;
    }
}
