using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace ServerlessForecast.Core.Distributions;

/// <summary>
/// The negative binomial log-probability with variance mean + dispersion · mean². A dispersion of 0 is the Poisson;
/// otherwise it is the reciprocal of the size.
/// </summary>
internal static class CountLikelihood
{
    /// <summary>From here on the gamma functions cancel, and lose digits.</summary>
    private const double LargeSize = 1e4;

    public static double LogProbability(double count, double mean, double dispersion) =>
        CountTerm(count, dispersion) + MeanTerm(count, mean, dispersion);

    /// <summary>The part that does not depend on the mean.</summary>
    public static double CountTerm(double count, double dispersion)
    {
        if (count == 0)
        {
            return 0;
        }

        // log Γ(count + size) − log Γ(size) − count · log size. For a large size the gamma functions cancel,
        // so Stirling's series is used with the cancelling terms taken out.
        var size = 1 / dispersion;
        var rising =
            dispersion == 0 ? 0
            : size < LargeSize
                ? SpecialFunctions.GammaLn(count + size) - SpecialFunctions.GammaLn(size) - (count * Math.Log(size))
            : ((count + size - 0.5) * SpecialFunctions.Log1p(count / size))
                - count
                - (count / (12 * size * (count + size)));
        return rising - SpecialFunctions.GammaLn(count + 1);
    }

    /// <summary>
    /// <see cref="CountTerm"/> for many large counts. Past the first few it takes Stirling's series, which is good to
    /// 10⁻¹¹ there, and several times quicker.
    /// </summary>
    public static Func<double, double> CountTerms(double dispersion)
    {
        const int Few = 50;
        static double Stirling(double x) => ((x - 0.5) * Math.Log(x)) - x + ((1 - (1 / (30 * x * x))) / (12 * x));
        var size = 1 / dispersion;
        if (size >= LargeSize)
        {
            return count => CountTerm(count, dispersion);
        }

        var (logGamma, logSize) = (SpecialFunctions.GammaLn(size), Math.Log(size));
        return count =>
            count < Few
                ? CountTerm(count, dispersion)
                : Stirling(count + size) - Stirling(count + 1) - logGamma - (count * logSize);
    }

    /// <summary>The part that depends on the mean.</summary>
    public static double MeanTerm(double count, double mean, double dispersion) =>
        (count == 0 ? 0 : count * Math.Log(mean))
        - (dispersion == 0 ? mean : (count + (1 / dispersion)) * LogOnePlus(dispersion * mean));

    /// <summary>What <see cref="MeanTerm"/> takes from count · log mean, in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Normaliser(Vector<double> count, Vector<double> mean, double dispersion) =>
        dispersion == 0 ? mean : (count + Vector.Create(1 / dispersion)) * LogOnePlus(dispersion * mean);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> LogOnePlus(Vector<double> x) =>
        Vector.ConditionalSelect(
            Vector.LessThan(x, Vector.Create(1e-4)),
            x * (Vector<double>.One - (x * (Vector.Create(0.5) - (x * (1.0 / 3))))),
            Vector.Log(Vector<double>.One + x)
        );

    private static double LogOnePlus(double x) => x < 1e-4 ? x * (1 - (x * (0.5 - (x / 3)))) : Math.Log(1 + x);
}
