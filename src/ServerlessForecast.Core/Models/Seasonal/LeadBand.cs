namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>How to forecast at one band of lead times: the signals' weights and the noise that remains.</summary>
/// <param name="Spreads">A factor on the variance for each <see cref="Slot.SpreadGroup"/>.</param>
internal sealed record LeadBand(int LongestLead, double[] Weights, Noise Noise, double[] Spreads)
{
    public (double Mean, double Variance) Moments(double expected, ReadOnlySpan<double> ratios, Slot slot)
    {
        var log = 0.0;
        for (var j = 0; j < Weights.Length; j++)
        {
            log += Weights[j] * Math.Log(ratios[j]);
        }

        var mean = expected * Math.Exp(Math.Clamp(log, -10, 10));
        return (mean, Noise.Variance(mean) * Spreads[slot.SpreadGroup]);
    }
}
