using ServerlessForecast.Core.Distributions;

namespace ServerlessForecast.Core.Choice;

/// <summary>The weights of the members at one cutoff and horizon.</summary>
/// <param name="Leader">The member that the others are checked against, if there is one.</param>
/// <param name="MostDeviations">A member this far from the leader has no say.</param>
internal sealed record Blend(double[] Weights, int? Leader, double MostDeviations)
{
    public IEnumerable<int> Used => Enumerable.Range(0, Weights.Length).Where(i => Weights[i] > 0);

    /// <summary>
    /// The mixture for one step. A member far from the leader has missed a special date or a change of level, so it
    /// yields its weight to the leader, by Tukey's biweight. The distance is in both mean and deviation.
    /// </summary>
    public CountDistribution Mix(Func<int, CountDistribution> forecastOf)
    {
        var weights = (double[])Weights.Clone();
        if (Leader is { } leader && weights[leader] < 1)
        {
            var lead = forecastOf(leader);
            var deviation = Deviation(lead);
            for (var i = 0; i < weights.Length; i++)
            {
                if (weights[i] > 0 && i != leader && forecastOf(i) is var other && other.Mean != lead.Mean)
                {
                    var spread = Deviation(other);
                    var distance =
                        double.Hypot(other.Mean - lead.Mean, spread - deviation)
                        / (MostDeviations * Math.Min(deviation, spread));
                    var yielded = weights[i] * (1 - Math.Pow(Math.Max(0, 1 - (distance * distance)), 2));
                    (weights[i], weights[leader]) = (weights[i] - yielded, weights[leader] + yielded);
                }
            }
        }

        return CountDistribution.Mixture([
            .. weights.Index().Where(each => each.Item > 0).Select(each => (forecastOf(each.Index), each.Item)),
        ]);
    }

    private static double Deviation(CountDistribution forecast) =>
        Math.Sqrt(forecast.GivenVariance ?? forecast.Variance);
}
