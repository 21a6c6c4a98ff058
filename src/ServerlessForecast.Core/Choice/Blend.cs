using ServerlessForecast.Core.Distributions;

namespace ServerlessForecast.Core.Choice;

/// <summary>The weights of the members at one cutoff and horizon.</summary>
/// <param name="Leader">The member that the others are checked against, if there is one.</param>
internal sealed record Blend(double[] Weights, int? Leader)
{
    // A member this many deviations from the leader has no say. Fewer are allowed where the leader knows of something
    // that the others do not.
    private const double MostDeviations = 6;
    private const double MostIfAdjusted = 2.5;

    /// <summary>Within this share of that distance, a member keeps all its weight.</summary>
    private const double Near = 0.2;

    /// <summary>
    /// The weights at one step. A member far from the leader has missed a special date or a change of level, so it
    /// yields its weight to the leader, by Tukey's biweight. The distance is in both mean and deviation.
    /// </summary>
    /// <param name="isAdjusted">
    /// Whether the step is on a special date, or soon after a festival, closure or shift.
    /// </param>
    public double[] At(CountDistribution[] forecasts, bool isAdjusted)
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
                    / ((isAdjusted ? MostIfAdjusted : MostDeviations) * Math.Min(deviation, own));
                var beyond = Math.Clamp((distance - Near) / (1 - Near), 0, 1);
                var yielded = weights[i] * (1 - Math.Pow(1 - (beyond * beyond), 2));
                (weights[i], weights[leader]) = (weights[i] - yielded, weights[leader] + yielded);
            }
        }

        return weights;
    }

    private static double Deviation(CountDistribution forecast) =>
        Math.Sqrt(forecast.GivenVariance ?? forecast.Variance);
}
