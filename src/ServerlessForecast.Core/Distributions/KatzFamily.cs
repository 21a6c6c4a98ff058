using System.Runtime.CompilerServices;
using MathNet.Numerics;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Distributions;

/// <summary>
/// Tabulates the binomial, Poisson and negative binomial distributions. All three obey
/// P(k + 1) = P(k) (a + b k) / (k + 1), with b = 1 − mean / variance and a = mean (1 − b) (Katz 1965).
/// </summary>
internal static class KatzFamily
{
    /// <summary>A table ends where a count's probability falls below this share of the mode's.</summary>
    private const double Negligible = 1e-12;

    /// <summary>A wider distribution is tabulated in bins, so that cost does not grow with the counts.</summary>
    private const int MaxEntries = 2048;

    public static CountDistribution Tabulate(double mean, double variance)
    {
        if (mean < Negligible)
        {
            return new CountDistribution([0], [1], mean);
        }

        // Past this ratio, b would round to 1 and the tail would have no end.
        variance = Math.Min(variance, mean / Negligible);
        var excess = (variance - mean) / mean;
        if (excess > -1e-6)
        {
            return Tabulate(mean, excess < 1e-6 ? 0 : 1 - (mean / variance), mean * Math.Max(1, 1 + excess));
        }

        // A binomial needs a whole number of trials. Mixing the two neighbours keeps both moments exact. Below
        // the narrowest binomial, the other neighbour is the narrowest distribution of all.
        var fraction = mean - Math.Floor(mean);
        var fewer = Math.Floor(mean / -excess);
        var more = Math.Max(fewer + 1, Math.Floor(mean) + 1);
        var (narrow, narrowVariance) =
            fewer > mean
                ? (Binomial(mean, fewer), mean * (1 - (mean / fewer)))
                : (
                    new CountDistribution([Math.Floor(mean), Math.Floor(mean) + 1], [1 - fraction, fraction], mean),
                    fraction * (1 - fraction)
                );
        var range = (mean * (1 - (mean / more))) - narrowVariance;
        var share = range > 0 ? Math.Clamp((variance - narrowVariance) / range, 0, 1) : 0;
        return CountDistribution.Mixture([(narrow, 1 - share), (Binomial(mean, more), share)]);
    }

    private static CountDistribution Binomial(double mean, double trials) =>
        Tabulate(mean, -mean / (trials - mean), mean * (1 - (mean / trials)));

    private static CountDistribution Tabulate(double mean, double b, double variance)
    {
        // The upper tail falls at least as fast as a normal's and then geometrically, with ratio b.
        var spread = 8 * Math.Sqrt(variance);
        var low = Math.Max(0, Math.Floor(mean - spread - 4));
        var high = mean + spread + 12 + (b > 0 ? Math.Log(Negligible) / Math.Log(b) : 0);
        return high - low < MaxEntries
            ? ByRecurrence(mean, b, low, (int)(high - low) + 1)
            : InBins(mean, variance, low, high);
    }

    [MethodImpl(Lanes.Kernel)]
    private static CountDistribution ByRecurrence(double mean, double b, double low, int size)
    {
        var a = mean * (1 - b);
        var mode = (int)(Math.Max(low, Math.Floor((a - b) / (1 - b))) - low);
        Span<double> weights = stackalloc double[size];
        weights[mode] = 1;

        // Each ratio is formed apart from the running product, so that the divisions need not wait for each other.
        var (first, last) = (mode, mode);
        for (var (weight, count) = (1.0, low + mode); first > 0 && weight > Negligible; count--)
        {
            weights[--first] = weight *= count / (a + (b * (count - 1)));
        }

        for (var (weight, count) = (1.0, low + mode); last < size - 1 && weight > Negligible; count++)
        {
            weights[++last] = weight *= double.MaxNative(0, a + (b * count)) / (count + 1);
        }

        var (sums, sum) = (GC.AllocateUninitializedArray<double>(last - first + 1), 0.0);
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] = sum += weights[first + i];
        }

        return new CountDistribution(new WholeRange(low + first, sums.Length), CountDistribution.Normalise(sums), mean);
    }

    /// <summary>
    /// Bins are equally wide in the square root of the count, so they are single counts near zero, where a skewed
    /// distribution has its peak.
    /// </summary>
    private static CountDistribution InBins(double mean, double variance, double low, double high)
    {
        var (counts, weights) = (new List<double>(MaxEntries), new List<double>(MaxEntries));
        var rootWidth = (Math.Sqrt(high) - Math.Sqrt(low)) / (MaxEntries / 2);
        var (dispersion, peak) = ((variance - mean) / (mean * mean), Math.Floor(mean));
        var logOdds = Math.Log(mean / (1 + (dispersion * mean)));
        var countTerm = CountLikelihood.CountTerms(dispersion);

        // Only ratios matter, so the negative binomial drops all that does not depend on the count.
        double Log(double count) =>
            dispersion >= 0 ? countTerm(count) + (count * logOdds) : LogBinomial(count, mean, variance);
        var top = Log(peak);
        for (var start = low; start < high;)
        {
            // An odd width puts a whole number in the middle.
            var half = Math.Floor(Math.Sqrt(start) * rootWidth);
            counts.Add(start + half);
            weights.Add(((2 * half) + 1) * Math.Exp(Log(start + half) - top));
            start += (2 * half) + 1;
        }

        return new CountDistribution([.. counts], [.. weights], mean);
    }

    private static double LogBinomial(double count, double mean, double variance)
    {
        var trials = Math.Round(mean * mean / (mean - variance));
        return count > trials
            ? double.NegativeInfinity
            : -Math.Log(trials + 1)
                - SpecialFunctions.BetaLn(count + 1, trials - count + 1)
                + (count * Math.Log(mean / trials))
                + ((trials - count) * Math.Log(1 - (mean / trials)));
    }
}
