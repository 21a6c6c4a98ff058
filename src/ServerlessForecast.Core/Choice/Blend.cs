using ServerlessForecast.Core.Distributions;

namespace ServerlessForecast.Core.Choice;

/// <summary>The weights of the members at one cutoff and horizon.</summary>
/// <param name="Leader">The member that the others are checked against, if there is one.</param>
/// <param name="MostDeviations">A member this far from the leader has no say.</param>
internal sealed record Blend(double[] Weights, int? Leader, double MostDeviations)
{
    /// <summary>
    /// The weights at one step. A member far from the leader has missed a special date or a change of level, so it
    /// yields its weight to the leader, by Tukey's biweight. The distance is in both mean and deviation.
    /// </summary>
    public double[] At(CountDistribution[] forecasts)
    {
        if (Leader is not { } leader || Weights[leader] == 1)
        {
            return Weights;
        }

        var (weights, mean, deviation) = (
            (double[])Weights.Clone(),
            forecasts[leader].Mean,
            Deviation(forecasts[leader])
        );
        for (var i = 0; i < weights.Length; i++)
        {
            if (weights[i] > 0 && forecasts[i].Mean != mean)
            {
                var own = Deviation(forecasts[i]);
                var distance =
                    double.Hypot(forecasts[i].Mean - mean, own - deviation)
                    / (MostDeviations * Math.Min(deviation, own));
                var yielded = weights[i] * (1 - Math.Pow(Math.Max(0, 1 - (distance * distance)), 2));
                (weights[i], weights[leader]) = (weights[i] - yielded, weights[leader] + yielded);
            }
        }

        return weights;
    }

    private static double Deviation(CountDistribution forecast) =>
        Math.Sqrt(forecast.GivenVariance ?? forecast.Variance);
}
