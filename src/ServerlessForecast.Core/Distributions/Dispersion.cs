using System.Numerics;
using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Distributions;

/// <summary>The negative binomial dispersion κ, in variance = mean + κ · mean², about given means.</summary>
internal static class Dispersion
{
    /// <summary>Keeps κ finite where nearly all counts are zero.</summary>
    private const double Largest = 1e4;

    // Newton's method ends once κ moves by this share, or else at the guard.
    private const int MostIterations = 50;
    private const double Tolerance = 1e-3;

    /// <summary>A negative binomial for each mean. A run of equal means shares one table.</summary>
    public static CountDistribution[] Around(ReadOnlySpan<double> means, double dispersion) =>
        [.. ListAround(means, dispersion)];

    /// <summary>The same distributions as a <see cref="MomentList"/>, for means that are many and read once.</summary>
    public static IReadOnlyList<CountDistribution> ListAround(ReadOnlySpan<double> means, double dispersion)
    {
        var moments = new (double, double)[means.Length];
        for (var t = 0; t < means.Length; t++)
        {
            moments[t] = (means[t], means[t] * (1 + (dispersion * means[t])));
        }

        return new MomentList(moments);
    }

    /// <summary>
    /// The κ that explains the squared errors: Σ ((y − m)² − m) / Σ m², and 0 if they are less than Poisson.
    /// Steps where either value is NaN are left out.
    /// </summary>
    public static double ByMoments(ReadOnlySpan<double> counts, ReadOnlySpan<double> means)
    {
        double excess = 0,
            squares = 0;
        for (var t = 0; t < counts.Length; t++)
        {
            var error = counts[t] - means[t];
            if (!double.IsNaN(error))
            {
                excess += (error * error) - means[t];
                squares += means[t] * means[t];
            }
        }

        return squares > 0 ? Math.Clamp(excess / squares, 0, Largest) : 0;
    }

    /// <summary>The κ of highest likelihood, by Newton's method on log κ. Outages are left out.</summary>
    public static double ByLikelihood(ReadOnlySpan<double> counts, ReadOnlySpan<double> means)
    {
        // Twice the score at κ = 0 (Dean and Lawless 1989). If it is not positive, the Poisson is the maximum.
        double score = 0,
            squares = 0;
        for (var t = 0; t < counts.Length; t++)
        {
            if (!double.IsNaN(counts[t]))
            {
                score += ((counts[t] - means[t]) * (counts[t] - means[t])) - counts[t];
                squares += means[t] * means[t];
            }
        }

        if (score <= 0)
        {
            return 0;
        }

        var (sample, dispersion) = (new CountSample(counts), Math.Min(Largest, score / squares));
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var (slope, curvature) = Derivatives(counts, means, sample, dispersion);
            var step = curvature < 0 ? Math.Clamp(-slope / curvature, -1, 1) : Math.Sign(slope);
            dispersion = Math.Min(Largest, dispersion * Math.Exp(step));
            if (Math.Abs(step) < Tolerance || dispersion == Largest)
            {
                break;
            }
        }

        return dispersion;
    }

    /// <summary>The standard error of κ from the curvature of the likelihood, or null if that is not a peak.</summary>
    public static double? StandardError(ReadOnlySpan<double> counts, ReadOnlySpan<double> means, double dispersion)
    {
        var (_, curvature) = Derivatives(counts, means, new CountSample(counts), dispersion);
        return curvature < 0 ? dispersion / Math.Sqrt(-curvature) : null;
    }

    /// <summary>The first two derivatives of the log-likelihood with respect to log κ.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static (double Slope, double Curvature) Derivatives(
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> means,
        CountSample sample,
        double dispersion
    )
    {
        // MathNet has no trigamma function, so the gamma terms are differenced. They are few: one per distinct count.
        const double Step = 1e-2;
        var below = sample.CountTerms(dispersion * Math.Exp(-Step));
        var above = sample.CountTerms(dispersion * Math.Exp(Step));
        var (size, one) = (Vector.Create(1 / dispersion), Vector<double>.One);
        var (slope, curvature) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var t = 0; t < counts.Length; t += Lanes.Width)
        {
            var (count, mean) = (Lanes.At(counts, t, double.NaN), Lanes.At(means, t));
            var log = Vector.Log(one + (dispersion * mean));
            var share = mean / (size + mean);
            var pull = (count + size) * share;
            slope += Lanes.WhereObserved(count, (size * log) - pull);
            curvature += Lanes.WhereObserved(count, (size * ((2 * share) - log)) - (pull * (one - share)));
        }

        return (
            Vector.Sum(slope) + ((above - below) / (2 * Step)),
            Vector.Sum(curvature) + ((above + below - (2 * sample.CountTerms(dispersion))) / (Step * Step))
        );
    }
}
