using System.Numerics.Tensors;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Series;

/// <summary>How a series' counts go with those some steps before. Each list starts at lag 1.</summary>
public sealed record Correlogram(IReadOnlyList<double> Autocorrelations, IReadOnlyList<double> Partials)
{
    /// <summary>
    /// Each lag uses the pairs that were both observed (Parzen 1963). Outages can then make the correlations
    /// contradict each other, and the partial ones end at the first lag where they do.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The counts never vary, or the lags reach past them.</exception>
    public static Correlogram Of(CountSeries series, int lags)
    {
        ArgumentOutOfRangeException.ThrowIfZero(series.Summary.Variance);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(lags, series.Length);
        var (deviations, isObserved) = (new double[series.Length], new double[series.Length]);
        for (var t = 0; t < series.Length; t++)
        {
            (deviations[t], isObserved[t]) = series[t] is { } count ? (count - series.Summary.Mean, 1) : (0, 0);
        }

        // Adding the lag to the pairs gives the usual divisor, the series' length, where nothing is missing.
        double Covariance(int lag) =>
            TensorPrimitives.Dot(deviations.AsSpan(lag), deviations.AsSpan(..^lag))
            / (TensorPrimitives.Dot(isObserved.AsSpan(lag), isObserved.AsSpan(..^lag)) + lag);

        var variance = Covariance(0);
        double[] correlations =
        [
            .. Enumerable.Range(1, lags).Select(lag => Math.Clamp(Covariance(lag) / variance, -1, 1)),
        ];
        var partials = LagPolynomial.FromAutocovariances([1, .. correlations], lags).Partials;
        return new Correlogram(correlations, [.. partials.TakeWhile(partial => Math.Abs(partial) < 1)]);
    }
}
