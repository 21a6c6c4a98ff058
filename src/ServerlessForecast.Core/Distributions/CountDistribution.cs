using System.Numerics;
using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Distributions;

/// <summary>The forecast of one step: a table of possible counts and their probabilities. Immutable.</summary>
public sealed class CountDistribution
{
    // Rounding must not push a cumulative probability that equals a level just below it.
    private const double LevelTolerance = 1e-10;

    private readonly ReadOnlyMemory<double> counts;
    private readonly double[] cumulative;

    /// <summary>Takes over ascending counts and their weights, which need not sum to one.</summary>
    internal CountDistribution(double[] counts, double[] weights, double mean)
        : this(counts, Accumulate(weights), mean, null) { }

    internal CountDistribution(double[] counts, double[] cumulative, double mean, double? givenVariance)
    {
        (this.counts, this.cumulative, Mean, GivenVariance) = (counts, cumulative, mean, givenVariance);
        IsWhole = Array.TrueForAll(counts, double.IsInteger);
    }

    internal CountDistribution(WholeRange counts, double[] cumulative, double mean) =>
        (this.counts, this.cumulative, Mean, IsWhole) = (counts.Counts, cumulative, mean, true);

    private CountDistribution(CountDistribution table, double mean, double givenVariance) =>
        (counts, cumulative, Mean, GivenVariance, IsWhole) = (
            table.counts,
            table.cumulative,
            mean,
            givenVariance,
            table.IsWhole
        );

    /// <summary>The expected count.</summary>
    public double Mean { get; }

    /// <summary>The variance.</summary>
    public double Variance
    {
        get
        {
            var (sum, below) = (0.0, 0.0);
            for (var i = 0; i < cumulative.Length; below = cumulative[i++])
            {
                sum += (cumulative[i] - below) * (Counts[i] - Mean) * (Counts[i] - Mean);
            }

            return sum;
        }
    }

    /// <summary>The probability of a count of zero.</summary>
    public double ProbabilityOfZero => Cdf(0);

    /// <summary>
    /// The variance that <see cref="FromMoments(double, double)"/> was asked for, if that made this distribution.
    /// </summary>
    internal double? GivenVariance { get; }

    /// <summary>The unit that it was asked for with that variance.</summary>
    internal double GivenUnit { get; private init; } = 1;

    /// <summary>Whether every count of the table is a whole number.</summary>
    internal bool IsWhole { get; }

    /// <summary>Whether the table also leaves out no whole number between its first count and its last.</summary>
    internal bool IsConsecutive => IsWhole && Counts[^1] - Counts[0] == cumulative.Length - 1;

    internal ReadOnlySpan<double> Counts => counts.Span;

    internal ReadOnlySpan<double> Cumulative => cumulative;

    /// <summary>
    /// A distribution on the whole numbers with this mean and variance: negative binomial when the variance exceeds
    /// the mean, Poisson when they are equal, and binomial when it is less. A variance below the least possible
    /// for the mean is raised to that.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A moment is negative or not finite.</exception>
    public static CountDistribution FromMoments(double mean, double variance)
    {
        var table =
            mean >= 0 && variance >= 0 && double.IsFinite(mean + variance)
                ? KatzFamily.Tabulate(mean, variance)
                : throw new ArgumentOutOfRangeException(
                    nameof(mean),
                    $"No count has mean {mean} and variance {variance}."
                );
        return new CountDistribution(table, mean, variance);
    }

    /// <summary>The distribution that gives each value of a sample the same probability.</summary>
    /// <exception cref="InvalidOperationException">The sample is empty.</exception>
    /// <exception cref="ArgumentException">A value is negative or not finite.</exception>
    public static CountDistribution Empirical(IReadOnlyCollection<double> sample) =>
        sample.All(value => value is >= 0 and < double.PositiveInfinity)
            ? Empirical(sample, sample.Average())
            : throw new ArgumentException("Each count must be finite and not negative.", nameof(sample));

    /// <summary>The distribution that follows each part with a probability in proportion to its weight.</summary>
    /// <exception cref="ArgumentException">A weight is negative or not finite, or none is above zero.</exception>
    public static CountDistribution Mixture(IReadOnlyCollection<(CountDistribution Part, double Weight)> parts)
    {
        if (
            !parts.All(each => each.Weight is >= 0 and < double.PositiveInfinity) || !parts.Any(each => each.Weight > 0)
        )
        {
            throw new ArgumentException(
                "Give finite weights that are not negative, with one above zero.",
                nameof(parts)
            );
        }

        if (parts.Count == 1)
        {
            return parts.Single().Part;
        }

        var mean = parts.Sum(each => each.Weight * each.Part.Mean) / parts.Sum(each => each.Weight);
        var used = parts.Where(each => each.Weight > 0).ToArray();
        if (WholeRange.Covering(Array.ConvertAll(used, each => each.Part), used[0].Part.Counts[0]) is not { } range)
        {
            return Collect(used, mean);
        }

        var cumulative = new double[range.Length];
        foreach (var (part, weight) in used)
        {
            part.AddCdf(range, weight, cumulative);
        }

        return new CountDistribution(range, Normalise(cumulative), mean);
    }

    /// <summary>The probability of at most this count.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is NaN.</exception>
    public double Cdf(double count)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(count, double.NaN);
        var found = Counts.BinarySearch(count);
        var last = found >= 0 ? found : ~found - 1;
        return last < 0 ? 0 : cumulative[last];
    }

    /// <summary>The smallest count whose cumulative probability reaches a level between 0 and 1.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It lies outside, as a percentage does.</exception>
    public double Quantile(double level)
    {
        if (level is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(level), level, "Give a level from 0 to 1, such as 0.95.");
        }

        var found = Cumulative.BinarySearch(level - LevelTolerance);
        return Counts[Math.Min(found >= 0 ? found : ~found, cumulative.Length - 1)];
    }

    /// <summary>
    /// The ranked probability score, Σₖ (F(k) − [actual ≤ k])² over k = 0, 1, … (Epstein 1969). Lower is better.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative or NaN.</exception>
    [MethodImpl(Lanes.Kernel)]
    public double RankedProbabilityScore(double actual)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(actual, 0);

        // F is flat between tabulated counts, so the sum is an integral, which also serves for decimal counts.
        var counts = Counts;
        var score = Vector<double>.Zero;
        for (var i = 0; i < counts.Length - 1; i += Lanes.Width)
        {
            var (from, to) = (Lanes.At(counts[..^1], i), Lanes.At(counts[1..], i));
            var split = Vector.ClampNative(Vector.Create(actual), from, to);
            var below = Lanes.At(cumulative, i);
            var above = Vector<double>.One - below;
            score += ((split - from) * below * below) + ((to - split) * above * above);
        }

        return Vector.Sum(score) + Math.Max(0, counts[0] - actual) + Math.Max(0, actual - counts[^1]);
    }

    /// <summary>As <see cref="FromMoments(double, double)"/>, on the multiples of a unit.</summary>
    internal static CountDistribution FromMoments(double mean, double variance, double unit) =>
        unit == 1
            ? FromMoments(mean, variance)
            : new CountDistribution(FromMoments(mean / unit, variance / unit / unit).TableTimes(unit), mean, variance)
            {
                GivenUnit = unit,
            };

    /// <summary>For a sample of draws from a distribution whose mean is known exactly.</summary>
    internal static CountDistribution Empirical(IReadOnlyCollection<double> sample, double mean)
    {
        var sorted = sample.ToArray();
        Array.Sort(sorted);
        var (counts, cumulative) = (new List<double>(), new List<double>());
        for (var i = 0; i < sorted.Length; i++)
        {
            if (i + 1 == sorted.Length || sorted[i + 1] != sorted[i])
            {
                counts.Add(sorted[i]);
                cumulative.Add((i + 1.0) / sorted.Length);
            }
        }

        return new CountDistribution([.. counts], [.. cumulative], mean, null);
    }

    /// <summary>The quantiles in the middle of so many equal shares of the probability, in order.</summary>
    internal double[] EvenQuantiles(int points)
    {
        var quantiles = new double[points];
        for (int i = 0, k = 0; i < points; i++)
        {
            while (k < cumulative.Length - 1 && cumulative[k] * points < i + 0.5)
            {
                k++;
            }

            quantiles[i] = Counts[k];
        }

        return quantiles;
    }

    /// <summary>The distribution of this count plus a certain one.</summary>
    /// <param name="mean">That of the sum. Draws that are all alike need not have their count as their mean.</param>
    internal CountDistribution Plus(double certain, double mean) =>
        new(Array.ConvertAll(Counts.ToArray(), count => count + certain), cumulative, mean, null);

    /// <summary>The distribution of this count times a unit.</summary>
    internal CountDistribution Times(double unit) =>
        GivenVariance is { } variance && GivenUnit == 1
            ? FromMoments(Mean * unit, variance * unit * unit, unit)
            : TableTimes(unit);

    /// <summary>
    /// A table of whole counts in at most about so many bins of like probability, each at its own rounded mean. Zero
    /// keeps a bin to itself, and a table that is short enough stays as it is.
    /// </summary>
    internal CountDistribution InBins(int bins)
    {
        if (cumulative.Length <= bins)
        {
            return this;
        }

        var (centres, ends, below, sum) = (new List<double>(), new List<double>(), 0.0, 0.0);
        for (var i = 0; i < cumulative.Length; i++)
        {
            sum += Counts[i] * (cumulative[i] - (i == 0 ? 0 : cumulative[i - 1]));
            var mass = cumulative[i] - below;
            if (mass > 0 && (mass * bins >= 1 || Counts[i] == 0 || i == cumulative.Length - 1))
            {
                centres.Add(Math.Round(sum / mass));
                ends.Add(below = cumulative[i]);
                sum = 0;
            }
        }

        return new CountDistribution([.. centres], [.. ends], Mean, null);
    }

    /// <summary>Scales ascending sums of weights so that the last is 1.</summary>
    [MethodImpl(Lanes.Kernel)]
    internal static double[] Normalise(double[] sums)
    {
        var total = sums[^1];
        for (var i = 0; i < sums.Length; i += Lanes.Width)
        {
            Lanes.Put(Lanes.At(sums, i) / total, sums, i);
        }

        return sums;
    }

    /// <summary>Adds weight · F(k) for each k of a range that covers the table.</summary>
    [MethodImpl(Lanes.Kernel)]
    internal void AddCdf(WholeRange range, double weight, Span<double> sums)
    {
        var counts = Counts;
        var (next, end) = ((int)(counts[0] - range.First), (int)(counts[^1] - range.First));
        if (IsConsecutive)
        {
            Lanes.AddScaled(cumulative.AsSpan(..^1), weight, sums[next..end]);
        }
        else
        {
            for (var i = 1; i < counts.Length; i++)
            {
                for (; next < counts[i] - range.First; next++)
                {
                    sums[next] += weight * cumulative[i - 1];
                }
            }
        }

        var rest = sums[end..];
        for (var k = 0; k < rest.Length; k += Lanes.Width)
        {
            Lanes.Put(Lanes.At(rest, k) + Vector.Create(weight), rest, k);
        }
    }

    /// <summary>Σₖ (F(k) − G(k))², the Cramér distance to another distribution.</summary>
    internal double SquaredDistance(CountDistribution other)
    {
        var counts = Counts;
        var others = other.Counts;
        var (i, j, at, gap, sum) = (0, 0, 0.0, 0.0, 0.0);
        while (i < counts.Length || j < others.Length)
        {
            var ours = i < counts.Length ? counts[i] : double.PositiveInfinity;
            var theirs = j < others.Length ? others[j] : double.PositiveInfinity;
            var next = ours < theirs ? ours : theirs;
            sum += (next - at) * gap * gap;
            (i, j, at) = (ours == next ? i + 1 : i, theirs == next ? j + 1 : j, next);
            gap = (i == 0 ? 0 : cumulative[i - 1]) - (j == 0 ? 0 : other.cumulative[j - 1]);
        }

        return sum;
    }

    private static double[] Accumulate(double[] weights)
    {
        for (var i = 1; i < weights.Length; i++)
        {
            weights[i] += weights[i - 1];
        }

        return Normalise(weights);
    }

    /// <summary>Merges tables whose counts differ.</summary>
    private static CountDistribution Collect((CountDistribution Part, double Weight)[] parts, double mean)
    {
        var (counts, weights, places) = (new List<double>(), new List<double>(), new int[parts.Length]);
        for (var count = parts.Min(each => each.Part.Counts[0]); count < double.PositiveInfinity;)
        {
            var (weight, next) = (0.0, double.PositiveInfinity);
            for (var i = 0; i < parts.Length; i++)
            {
                var table = parts[i].Part;
                ref var place = ref places[i];
                if (place < table.Counts.Length && table.Counts[place] == count)
                {
                    weight +=
                        parts[i].Weight * (table.cumulative[place] - (place == 0 ? 0 : table.cumulative[place - 1]));
                    place++;
                }

                next = place < table.Counts.Length ? Math.Min(next, table.Counts[place]) : next;
            }

            counts.Add(count);
            weights.Add(weight);
            count = next;
        }

        return new CountDistribution([.. counts], [.. weights], mean);
    }

    /// <summary>Rounding makes 3 tenths 0.3, and not 0.30000000000000004. A unit has seven digits at most.</summary>
    private CountDistribution TableTimes(double unit)
    {
        var scale = Math.Pow(10, 6 - Math.Floor(Math.Log10(unit)));
        return new(
            Array.ConvertAll(Counts.ToArray(), count => Math.Round(count * unit * scale) / scale),
            cumulative,
            Mean * unit,
            null
        );
    }
}
