namespace ServerlessForecast.Core.Distributions;

/// <summary>The negative binomial dispersion κ, in variance = mean + κ · mean², about given means.</summary>
internal static class Dispersion
{
    private const double Largest = 1e4;

    /// <summary>A negative binomial for each mean. A run of equal means shares one table.</summary>
    public static CountDistribution[] Around(ReadOnlySpan<double> means, double dispersion)
    {
        var distributions = new CountDistribution[means.Length];
        for (var t = 0; t < means.Length; t++)
        {
            distributions[t] =
                t > 0 && means[t] == means[t - 1]
                    ? distributions[t - 1]
                    : CountDistribution.FromMoments(means[t], means[t] * (1 + (dispersion * means[t])));
        }

        return distributions;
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
        var frequencies = new Dictionary<double, int>();
        for (var t = 0; t < counts.Length; t++)
        {
            if (!double.IsNaN(counts[t]))
            {
                score += ((counts[t] - means[t]) * (counts[t] - means[t])) - counts[t];
                squares += means[t] * means[t];
                if (counts[t] > 0)
                {
                    frequencies[counts[t]] = frequencies.GetValueOrDefault(counts[t]) + 1;
                }
            }
        }

        if (score <= 0)
        {
            return 0;
        }

        var dispersion = Math.Min(Largest, score / squares);
        for (var iteration = 0; iteration < 50; iteration++)
        {
            var (slope, curvature) = Derivatives(counts, means, frequencies, dispersion);
            var step = curvature < 0 ? Math.Clamp(-slope / curvature, -1, 1) : Math.Sign(slope);
            dispersion = Math.Min(Largest, dispersion * Math.Exp(step));
            if (Math.Abs(step) < 1e-3 || dispersion == Largest)
            {
                break;
            }
        }

        return dispersion;
    }

    /// <summary>The standard error of κ from the curvature of the likelihood, or null if that is not a peak.</summary>
    public static double? StandardError(ReadOnlySpan<double> counts, ReadOnlySpan<double> means, double dispersion)
    {
        var frequencies = counts.ToArray().Where(count => count > 0).CountBy(count => count).ToDictionary();
        var (_, curvature) = Derivatives(counts, means, frequencies, dispersion);
        return curvature < 0 ? dispersion / Math.Sqrt(-curvature) : null;
    }

    /// <summary>The first two derivatives of the log-likelihood with respect to log κ.</summary>
    private static (double Slope, double Curvature) Derivatives(
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> means,
        Dictionary<double, int> frequencies,
        double dispersion
    )
    {
        // MathNet has no trigamma function, so the gamma terms are differenced. They are few: one per distinct count.
        const double Step = 1e-2;
        double slope = 0,
            curvature = 0;
        foreach (var (count, frequency) in frequencies)
        {
            var below = CountLikelihood.CountTerm(count, dispersion * Math.Exp(-Step));
            var above = CountLikelihood.CountTerm(count, dispersion * Math.Exp(Step));
            slope += frequency * (above - below) / (2 * Step);
            curvature +=
                frequency * (above + below - (2 * CountLikelihood.CountTerm(count, dispersion))) / (Step * Step);
        }

        var size = 1 / dispersion;
        for (var t = 0; t < counts.Length; t++)
        {
            if (!double.IsNaN(counts[t]))
            {
                var log = Math.Log(1 + (dispersion * means[t]));
                var share = means[t] / (size + means[t]);
                slope += (size * log) - ((counts[t] + size) * share);
                curvature += (size * ((2 * share) - log)) - ((counts[t] + size) * share * (1 - share));
            }
        }

        return (slope, curvature);
    }
}
