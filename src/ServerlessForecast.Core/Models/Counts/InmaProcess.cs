using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ServerlessForecast.Core.Numerics;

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

    /// <summary>
    /// The process with these θ₁ to θ_q that has this mean and, if arrivals can supply it, this variance.
    /// </summary>
    public static InmaProcess Matching(double[] thetas, double mean, double variance)
    {
        var process = new InmaProcess([1, .. thetas], mean / (1 + thetas.Sum()), 0);
        var left = Math.Max(1e-6 * variance, variance - process.ThinningVariance);
        return process with { ArrivalVariance = left / process.Thetas.Sum(theta => theta * theta) };
    }

    /// <summary>
    /// The best linear prediction of each count from those observed before it, and its error variance.
    /// </summary>
    public (double[] Means, double[] Variances) Filter(ReadOnlySpan<double> counts)
    {
        var (means, variances) = (new double[counts.Length], new double[counts.Length]);
        Filter(counts, means, variances);
        return (means, variances);
    }

    /// <summary>
    /// Arrivals are never seen, so a Kalman filter tracks their echoes: what they add to each of the next four counts.
    /// </summary>
    /// <param name="variances">May be empty, if they are not wanted.</param>
    public void Filter(ReadOnlySpan<double> counts, Span<double> means, Span<double> variances)
    {
        var thetas = Vector256.Create<double>([.. Thetas.AsSpan(1), 0, 0, 0, 0]);
        Run(new StateCovariance(thetas, ArrivalVariance, ThinningVariance), Mean, counts, means, variances);
    }

    [MethodImpl(Lanes.Kernel)]
    private static void Run(
        StateCovariance covariance,
        double mean,
        ReadOnlySpan<double> counts,
        Span<double> means,
        Span<double> variances
    )
    {
        // The covariance settles within any run of counts or of outages, and is then left alone until the run ends.
        var (next, second, third, fourth) = (0.0, 0.0, 0.0, 0.0);
        for (var t = 0; t < counts.Length;)
        {
            var (isObserved, variance) = (counts[t] >= 0, covariance.Variance);
            var (gains, isSettled) = covariance.Pass(isObserved);
            var (g1, g2, g3, g4, later) = (gains[0], gains[1], gains[2], gains[3], covariance.Variance);
            do
            {
                means[t] = mean + next;
                if (t < variances.Length)
                {
                    // Later steps take what a new run would, so that none depends on whether it was itself observed.
                    (variances[t], variance) = (variance, later);
                }

                var excess = isObserved ? counts[t] - mean : 0;
                var innovation = excess - next;

                // This is second + g1 · innovation, arranged so that a step waits for one operation of the last.
                next = double.MultiplyAddEstimate(-g1, next, double.MultiplyAddEstimate(g1, excess, second));
                second = double.MultiplyAddEstimate(g2, innovation, third);
                third = double.MultiplyAddEstimate(g3, innovation, fourth);
                fourth = g4 * innovation;
            } while (++t < counts.Length && isSettled && counts[t] >= 0 == isObserved);
        }
    }

    /// <summary>The covariance of the errors in the four echoes, a row to a vector.</summary>
    private struct StateCovariance
    {
        private readonly Vector256<double> thetas;
        private readonly double arrivalVariance;
        private readonly double thinningVariance;
        private Vector256<double> first;
        private Vector256<double> second;
        private Vector256<double> third;
        private Vector256<double> fourth;

        /// <summary>Starts as it is after an outage that outlasts every echo.</summary>
        public StateCovariance(Vector256<double> thetas, double arrivalVariance, double thinningVariance)
        {
            (this.thetas, this.arrivalVariance, this.thinningVariance) = (thetas, arrivalVariance, thinningVariance);
            for (var step = 0; step < Vector256<double>.Count; step++)
            {
                Pass(isObserved: false);
            }
        }

        /// <summary>Of the error in predicting the coming count.</summary>
        public readonly double Variance => first[0] + arrivalVariance + thinningVariance;

        /// <returns>
        /// What a unit of innovation in the count adds to each echo, and whether the covariance stayed put.
        /// </returns>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (Vector256<double> Gains, bool IsSettled) Pass(bool isObserved)
        {
            var fresh = arrivalVariance * thetas;
            var shared = Aged(first) + fresh;
            var gains = shared * (isObserved ? 1 / Variance : 0);
            var change = Vector256<double>.Zero;
            Move(ref first, Aged(second) + (thetas[0] * fresh) - (shared[0] * gains), ref change);
            Move(ref second, Aged(third) + (thetas[1] * fresh) - (shared[1] * gains), ref change);
            Move(ref third, Aged(fourth) + (thetas[2] * fresh) - (shared[2] * gains), ref change);
            Move(ref fourth, (thetas[3] * fresh) - (shared[3] * gains), ref change);
            return (gains, Vector256.LessThanAll(change, Vector256.Create(1e-14 * arrivalVariance)));
        }

        /// <summary>Each lane a step nearer. An index past the end gives 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector256<double> Aged(Vector256<double> row) =>
            Vector256.Shuffle(row, Vector256.Create(1, 2, 3, 4));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Move(ref Vector256<double> row, Vector256<double> to, ref Vector256<double> change)
        {
            change += Vector256.Abs(to - row);
            row = to;
        }
    }
}
