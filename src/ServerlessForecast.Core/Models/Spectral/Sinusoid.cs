using System.Numerics.Tensors;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Spectral;

/// <summary>One term of the log mean: Cosine · cos 2πft + Sine · sin 2πft.</summary>
/// <param name="Frequency">In cycles for each step.</param>
internal sealed record Sinusoid(double Frequency, double Cosine = 0, double Sine = 0)
{
    /// <summary>Another frequency that the counts fit nearly as well, given the times at which they come.</summary>
    public double? Alias { get; init; }

    public double Amplitude => double.Hypot(Cosine, Sine);

    /// <summary>The sum of some terms at each time.</summary>
    public static double[] Sum(IEnumerable<Sinusoid> terms, double[] times)
    {
        var sums = new double[times.Length];
        foreach (var term in terms)
        {
            var (cosines, sines) = Waves(term.Frequency, times);
            Lanes.AddScaled(cosines, term.Cosine, sums);
            Lanes.AddScaled(sines, term.Sine, sums);
        }

        return sums;
    }

    public static (double[] Cosines, double[] Sines) Waves(double frequency, double[] times)
    {
        var (angles, cosines, sines) = (new double[times.Length], new double[times.Length], new double[times.Length]);
        TensorPrimitives.Multiply(times, Math.Tau * frequency, angles);
        TensorPrimitives.Cos<double>(angles, cosines);
        TensorPrimitives.Sin<double>(angles, sines);
        return (cosines, sines);
    }
}
