using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>
/// The exact Kalman filter of a stationary ARMA process with mean zero. Its state is the forecasts of the next
/// values. From a stationary start the state's covariance changes by a matrix of rank one at each step, so the cost
/// is linear in the longest lag (the Chandrasekhar recursions of Morf, Sidhu and Kailath 1974).
/// </summary>
internal sealed class ArmaFilter : IPointForecaster
{
    private readonly (int Lag, double Weight)[] terms;
    private readonly double[] state;
    private readonly double[] gain;
    private readonly double[] change;
    private double changeWeight;

    /// <param name="ar">The weights of a <see cref="LagPolynomial"/>, as are <paramref name="ma"/>.</param>
    public ArmaFilter(double[] ar, double[] ma)
    {
        var size = Math.Max(ar.Length, ma.Length + 1);
        var covariances = LagPolynomial.Autocovariances(ar, ma, size);
        (terms, state, gain, change) = (LagPolynomial.Terms(ar), new double[size], covariances[1..], covariances[1..]);
        (Variance, changeWeight) = (covariances[0], -1 / covariances[0]);
    }

    /// <summary>The forecast of the next value.</summary>
    public double Next => state[0];

    /// <summary>The variance of that forecast's error, as a multiple of the innovations'.</summary>
    public double Variance { get; private set; }

    public void Observe(double value)
    {
        var innovation = (value - state[0]) / Variance;
        var beyond = Continue(state, state.Length);
        for (var i = 0; i < state.Length; i++)
        {
            state[i] = (i + 1 < state.Length ? state[i + 1] : beyond) + (gain[i] * innovation);
        }

        // The variance falls towards 1, and the gain has settled when it is there.
        if (Variance > 1 + 1e-11)
        {
            var (head, pull) = (change[0] / Variance, changeWeight * change[0]);
            Variance += pull * change[0];
            changeWeight -= pull * pull / Variance;
            beyond = Continue(change, change.Length);
            for (var i = 0; i < change.Length; i++)
            {
                var moved = i + 1 < change.Length ? change[i + 1] : beyond;
                (change[i], gain[i]) = (moved - (gain[i] * head), gain[i] + (moved * pull));
            }
        }
    }

    public void Forecast(Span<double> ahead)
    {
        for (var h = 0; h < ahead.Length; h++)
        {
            ahead[h] = h < state.Length ? state[h] : Continue(ahead, h);
        }
    }

    private double Continue(ReadOnlySpan<double> values, int at)
    {
        var sum = 0.0;
        foreach (var (lag, weight) in terms)
        {
            sum += weight * values[at - lag];
        }

        return sum;
    }
}
