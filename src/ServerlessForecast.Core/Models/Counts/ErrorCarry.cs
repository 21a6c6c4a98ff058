using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// Tracks how uncertain a linear conditional mean becomes while counts go unobserved. The mean's error obeys
/// d(t) = Σ meanWeights[i] d(t − 1 − i) + Σ errorWeights[i] e(t − 1 − i), where the e are the uncorrelated one-step
/// errors of the unobserved counts. This is the state-space form of that recursion (Harvey 1989, section 3.1).
/// </summary>
internal sealed class ErrorCarry
{
    private readonly double[] meanWeights;
    private readonly double[] errorWeights;
    private double[,] covariance;
    private double[,] next;

    /// <param name="meanWeights">At least as many as there are <paramref name="errorWeights"/>.</param>
    public ErrorCarry(double[] meanWeights, double[] errorWeights)
    {
        var size = meanWeights.Length;
        this.meanWeights = meanWeights;
        this.errorWeights = [.. errorWeights, .. new double[size - errorWeights.Length]];

        // The spare row and column stay zero, which saves a special case for the last lag.
        covariance = new double[size + 1, size + 1];
        next = new double[size + 1, size + 1];
    }

    /// <summary>The variance of the coming step's conditional mean.</summary>
    public double Variance => covariance[0, 0];

    /// <summary>
    /// The step after the last count before a step. No uncertainty is carried from earlier than that.
    /// </summary>
    public static int LastReset(CountSeries series, int step) =>
        series.Values[..step].LastIndexOfAnyExcept(double.NaN) + 1;

    /// <summary>
    /// Passes a step whose one-step error has this variance. An observed count ends the uncertainty left by an outage,
    /// which in truth takes a few steps to fade.
    /// </summary>
    public void Pass(bool isObserved, double errorVariance)
    {
        if (isObserved)
        {
            Array.Clear(covariance);
            return;
        }

        for (var i = 0; i < meanWeights.Length; i++)
        {
            for (var j = 0; j < meanWeights.Length; j++)
            {
                next[i, j] =
                    (meanWeights[i] * ((meanWeights[j] * covariance[0, 0]) + covariance[0, j + 1]))
                    + (meanWeights[j] * covariance[i + 1, 0])
                    + covariance[i + 1, j + 1]
                    + (errorWeights[i] * errorWeights[j] * errorVariance);
            }
        }

        (covariance, next) = (next, covariance);
    }
}
