using System.Runtime.CompilerServices;

namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// Random draws for the hot loops of fills and paths. MathNet's check their arguments and take several uniform numbers
/// for each draw, and DrawBenchmarks shows what that costs.
/// </summary>
internal static class Deviates
{
    // The ziggurat of Marsaglia and Tsang (2000): strips of equal area under the density, the lowest with its tail.
    private const int Strips = 128;
    private const double TailStart = 3.442619855899;
    private const double Area = 9.91256303526217e-3;

    /// <summary>
    /// Above this rate, the search of <see cref="Poisson"/> is slow, and its first term soon underflows.
    /// </summary>
    public const double MostPoissonRate = 100;

    /// <summary>The half-width of each strip from the lowest up, and then zero.</summary>
    private static readonly double[] Widths = StripWidths();

    /// <summary>From the standard normal distribution.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static double Normal(Random random)
    {
        while (true)
        {
            // The whole part of one uniform number picks the strip, and its fraction the place along it.
            var uniform = Strips * random.NextDouble();
            var strip = (int)uniform;
            var x = ((2 * (uniform - strip)) - 1) * Widths[strip];
            if (Math.Abs(x) < Widths[strip + 1])
            {
                return x;
            }

            if (strip == 0)
            {
                return Math.CopySign(Tail(random), x);
            }

            if (double.Lerp(Density(Widths[strip]), Density(Widths[strip + 1]), random.NextDouble()) < Density(x))
            {
                return x;
            }
        }
    }

    /// <summary>From the gamma distribution with a mean of 1, by the squeeze of Marsaglia and Tsang (2000).</summary>
    [MethodImpl(Lanes.Kernel)]
    public static double Gamma(Random random, double variance)
    {
        // A variance that is no number would never leave the loop.
        if (!(variance > 0 && double.IsFinite(variance)))
        {
            return variance == 0 ? 1 : throw new ArgumentOutOfRangeException(nameof(variance));
        }

        var shape = 1 / variance;
        var scale = shape < 1 ? variance * Math.Pow(random.NextDouble(), variance) : variance;
        var d = (shape < 1 ? shape + 1 : shape) - (1.0 / 3);
        var c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            var x = Normal(random);
            var (root, square, uniform) = (1 + (c * x), x * x, random.NextDouble());
            var v = root * root * root;
            if (
                root > 0
                && (
                    uniform < 1 - (0.0331 * square * square)
                    || Math.Log(uniform) < (square / 2) + (d * (1 - v + Math.Log(v)))
                )
            )
            {
                return scale * d * v;
            }
        }
    }

    /// <summary>By inversion, for a rate up to <see cref="MostPoissonRate"/>.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static double Poisson(Random random, double rate)
    {
        var (left, count) = (random.NextDouble(), 0);

        // The chance of zero is at least 1 − rate, which settles most draws of a sparse count.
        for (var chance = left < 1 - rate ? 1 : Math.Exp(-rate); left >= chance && chance > 0; chance *= rate / ++count)
        {
            left -= chance;
        }

        return count;
    }

    private static double Density(double x) => Math.Exp(-x * x / 2);

    private static double Tail(Random random)
    {
        while (true)
        {
            var beyond = -Math.Log(1 - random.NextDouble()) / TailStart;
            if (-2 * Math.Log(1 - random.NextDouble()) > beyond * beyond)
            {
                return TailStart + beyond;
            }
        }
    }

    private static double[] StripWidths()
    {
        var widths = new double[Strips + 1];
        (widths[0], widths[1]) = (Area / Density(TailStart), TailStart);
        for (var i = 2; i < Strips; i++)
        {
            widths[i] = Math.Sqrt(-2 * Math.Log((Area / widths[i - 1]) + Density(widths[i - 1])));
        }

        return widths;
    }
}
