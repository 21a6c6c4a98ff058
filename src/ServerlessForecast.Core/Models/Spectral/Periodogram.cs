using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace ServerlessForecast.Core.Models.Spectral;

/// <summary>
/// The squared score of a sinusoid at every frequency. Weather and events make the noise far from white, so a peak is
/// judged against the power around it, and not against one variance for all.
/// </summary>
internal sealed class Periodogram
{
    /// <summary>With this many points for each independent frequency, a peak between two loses under a fifth.</summary>
    private const int Oversampling = 2;

    // The independent frequencies on each side that give the noise. The narrow band follows a steep spectrum.
    private const int Wide = 24;
    private const int Narrow = 8;

    /// <summary>The fit of a peak takes the noise out of this many frequencies on each side as well.</summary>
    private const int MainLobe = 1;

    /// <summary>A peak's own leakage raises its band, so one is tried at this share of the least threshold.</summary>
    private const double Promising = 0.5;

    /// <summary>A median of exponential values is as precise as a mean of this share of them: ln² 2.</summary>
    private const double MedianEfficiency = 0.48;

    private readonly SpectralSample sample;
    private readonly FrequencyRange range;
    private readonly double[] powers;
    private readonly int size;

    /// <summary>The distance between independent frequencies, which outages widen.</summary>
    private readonly double spacing;

    /// <param name="scores">One for each row. A step without a count adds nothing to any sum.</param>
    public Periodogram(SpectralSample sample, FrequencyRange range, double[] scores)
    {
        (this.sample, this.range, spacing) = (sample, range, 1.0 / (sample.Days.Length * sample.DayLength));
        size = (int)BitOperations.RoundUpToPowerOf2((uint)(Oversampling * sample.Span));
        var values = new Complex[size];
        for (var i = 0; i < scores.Length; i++)
        {
            values[sample.Steps[i] - sample.Steps[0]] = scores[i];
        }

        Fourier.Forward(values, FourierOptions.NoScaling);
        powers = Array.ConvertAll(values[..((size / 2) + 1)], each => (each * Complex.Conjugate(each)).Real);
    }

    /// <summary>
    /// The frequencies of the peaks that may prove significant, those that stand highest in their band first.
    /// </summary>
    /// <param name="chance">As for <see cref="Threshold"/>.</param>
    public IEnumerable<double> Peaks(double chance)
    {
        var band = Math.Max(1, (int)(Wide * spacing * size));
        var noises = new double?[(powers.Length / band) + 1];
        double NoiseOf(int k) => noises[k / band] ??= Mean(Around(((k / band) + 0.5) * band / size, spacing, 0, Wide));
        return from k in Enumerable.Range(1, powers.Length - 2)
               where powers[k] > powers[k - 1] && powers[k] >= powers[k + 1] && range.Contains((double)k / size)
               let ratio = powers[k] / NoiseOf(k)
               where ratio > -Promising * Math.Log(chance)
               orderby ratio descending
               select (double)k / size;
    }

    /// <summary>
    /// The power that a cycle must have to stand out from this noise. Against the mean of m exponential values, one
    /// more exceeds z with the chance (1 + z/m)⁻ᵐ. Dates that recur put power at every harmonic of the year, so the
    /// frequencies a whole number of cycles a year away are a third witness, beside the two bands.
    /// </summary>
    /// <param name="chance">That noise passes at this one frequency.</param>
    public double Threshold(double frequency, double chance)
    {
        var (wide, year) = (Around(frequency, spacing, MainLobe, Wide), sample.Interval.StepsPerYear);
        var noise = Math.Max(Mean(wide), Mean(Around(frequency, spacing, MainLobe, Narrow)));
        if (sample.Interval.HasWeeklySeason && sample.Span > year)
        {
            noise = Math.Max(noise, Mean(Around(frequency, 1 / year, 0, Narrow)));
        }

        var m = MedianEfficiency * Math.Max(1, wide.Length);
        return noise * m * (Math.Pow(chance, -1 / m) - 1);
    }

    /// <summary>From the median, which other peaks do not move. With too little to go by, nothing stands out.</summary>
    private static double Mean(double[] powers) =>
        powers.Length < Narrow / 2 ? double.PositiveInfinity : powers.Median() / Math.Log(2);

    /// <summary>The profile has taken the noise out of the season's harmonics, so those are passed over.</summary>
    private double[] Around(double frequency, double stride, int skipped, int reach) =>
        [
            .. from k in Enumerable.Range(-reach - skipped, (2 * (reach + skipped)) + 1)
            let other = frequency + (k * stride)
            where Math.Abs(k) > skipped && other >= range.Lowest && other <= 0.5
            where range.FromSeason(other) > spacing / 2
            select powers[(int)Math.Round(other * size)],
        ];
}
