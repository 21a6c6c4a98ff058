using ServerlessForecast.Core.Distributions;

namespace ServerlessForecast.Core.Models.Paired;

/// <summary>
/// How the deviations d of two series from their seasonal means move: E d(t) = A d(t − 1) (Sunecher and Mamode Khan
/// 2023, equations 17 and 18).
/// </summary>
/// <param name="First">The row of A for the series that is forecast.</param>
/// <param name="Second">The row for its partner.</param>
/// <param name="Correlation">That of their one-step errors in the same step.</param>
internal sealed record PairProcess(LagRow First, LagRow Second, double Correlation)
{
    /// <summary>Keeps the errors' covariance matrix from being singular.</summary>
    private const double MostCorrelation = 0.99;

    /// <summary>A series without a partner.</summary>
    public static PairProcess Alone(LagRow row) => new(row, new LagRow(0, 0, 0, 0), 0);

    /// <summary>Completes a pair's estimate from its first row. A is scaled down if deviations would not die.</summary>
    public static PairProcess Estimate(LagRow first, Deviations own, Deviations other)
    {
        var second = LagRow.Estimate(other, own);
        var half = (first.Own - second.Own) / 2;
        var radius = ((first.Own + second.Own) / 2) + Math.Sqrt((half * half) + (first.Cross * second.Cross));
        if (LagRow.MostPersistence / radius is < 1 and var scale)
        {
            LagRow Scaled(LagRow row) => new(scale * row.Own, scale * row.Cross, row.Dispersion, row.Terms);
            (first, second) = (Scaled(first), Scaled(second));
        }

        static double Error(LagRow row, Deviations own, Deviations other, int t)
        {
            var mean = own.MeanAt(t, (row.Own * own[t - 1]) + (row.Cross * other[t - 1]));
            return (own.Counts[t] - mean) / Math.Sqrt(row.Variance(mean));
        }

        var (products, ours, theirs) = (0.0, 0.0, 0.0);
        for (var t = 1; t < own.Counts.Length; t++)
        {
            var (a, b) = (Error(first, own, other, t), Error(second, other, own, t));
            if (!double.IsNaN(a + b))
            {
                (products, ours, theirs) = (products + (a * b), ours + (a * a), theirs + (b * b));
            }
        }

        var correlation = ours * theirs > 0 ? products / Math.Sqrt(ours * theirs) : 0;
        return new PairProcess(first, second, Math.Clamp(correlation, -MostCorrelation, MostCorrelation));
    }

    /// <summary>
    /// The first series' distribution at each step, from both series' counts before it. A Kalman filter carries the
    /// deviations that were not seen, so either series may have outages.
    /// </summary>
    public IReadOnlyList<CountDistribution> Predict(Deviations own, Deviations other, int first)
    {
        var (predictions, state) = (new List<CountDistribution>(), default(FilterState));
        for (var t = 0; t < own.Counts.Length; t++)
        {
            state = Carry(state);
            var (ourMean, theirMean) = (own.MeanAt(t, state.Ours), other.MeanAt(t, state.Theirs));
            var (ourNoise, theirNoise) = (First.Variance(ourMean), Second.Variance(theirMean));
            state = state with
            {
                OurVariance = state.OurVariance + ourNoise,
                TheirVariance = state.TheirVariance + theirNoise,
                Covariance = state.Covariance + (Correlation * Math.Sqrt(ourNoise * theirNoise)),
            };
            if (t >= first)
            {
                predictions.Add(CountDistribution.FromMoments(ourMean, state.OurVariance));
            }

            state = state.Updated(own[t]).Swapped().Updated(other[t]).Swapped();
        }

        return predictions;
    }

    /// <summary>A d and A P A′.</summary>
    private FilterState Carry(FilterState last)
    {
        double Product((double Ours, double Theirs) a, (double Ours, double Theirs) b) =>
            (a.Ours * b.Ours * last.OurVariance)
            + (((a.Ours * b.Theirs) + (a.Theirs * b.Ours)) * last.Covariance)
            + (a.Theirs * b.Theirs * last.TheirVariance);
        var (top, bottom) = ((First.Own, First.Cross), (Second.Cross, Second.Own));
        return new FilterState(
            (First.Own * last.Ours) + (First.Cross * last.Theirs),
            (Second.Cross * last.Ours) + (Second.Own * last.Theirs),
            Product(top, top),
            Product(bottom, bottom),
            Product(top, bottom)
        );
    }

    /// <summary>The mean and covariance of one step's two deviations.</summary>
    private readonly record struct FilterState(
        double Ours,
        double Theirs,
        double OurVariance,
        double TheirVariance,
        double Covariance
    )
    {
        public FilterState Swapped() => new(Theirs, Ours, TheirVariance, OurVariance, Covariance);

        /// <summary>Given our deviation, which is NaN in an outage.</summary>
        public FilterState Updated(double ours)
        {
            var gain = Covariance / OurVariance;
            return double.IsNaN(ours)
                ? this
                : new(ours, Theirs + (gain * (ours - Ours)), 0, TheirVariance - (gain * Covariance), 0);
        }
    }
}
