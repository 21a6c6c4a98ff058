using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>How to forecast at one band of lead times: the signals' weights and the noise that remains.</summary>
/// <param name="Ranges">
/// The least and the greatest log of each signal that the weights were fitted on, and then of their weighted sum.
/// </param>
/// <param name="VarianceFactors">A factor on the variance for each <see cref="Slot.VarianceGroup"/>.</param>
internal sealed record LeadBand(
    int LongestLead,
    double[] Weights,
    (double Least, double Greatest)[] Ranges,
    VarianceFunction Noise,
    double[] VarianceFactors
)
{
    // No error was seen beyond the last band, as after a long outage. There the level is taken to wander by 15% in
    // each such band's length, up to the 50% that a season commonly swings.
    private const double DriftPerBand = 0.15 * 0.15;
    private const double MostDrift = 0.5 * 0.5;

    /// <summary>The signals' factor on the mean. It is never extrapolated beyond what the history has tried.</summary>
    public double Factor(int lead, IReadOnlyList<Signal> signals, ReadOnlySpan<double> ratios)
    {
        var (log, faded) = (0.0, Math.Max(0, 1 - ((double)LongestLead / lead)));
        for (var j = 0; j < Weights.Length; j++)
        {
            var weight = double.Lerp(Weights[j], signals[j].Distant ?? Weights[j], faded);
            log += weight * Math.Clamp(Math.Log(ratios[j]), Ranges[j].Least, Ranges[j].Greatest);
        }

        return Math.Exp(Math.Clamp(log, Ranges[^1].Least, Ranges[^1].Greatest));
    }

    public double Variance(int lead, Slot slot, double mean)
    {
        var drift = Math.Clamp(DriftPerBand * (((double)lead / LongestLead) - 1), 0, MostDrift);
        return (Noise.Variance(mean) * VarianceFactors[slot.VarianceGroup]) + (drift * mean * mean);
    }
}
