using System.Numerics.Tensors;

namespace ServerlessForecast.Core.Distributions;

/// <summary>The forecast of one step: a table of possible counts and their probabilities. Immutable.</summary>
public sealed class CountDistribution
{
    // Rounding must not push a cumulative probability that equals a level just below it.
    private const double LevelTolerance = 1e-10;

    private readonly double[] counts;
    private readonly double[] cumulative;

    /// <summary>Takes over ascending counts and their weights, which need not sum to one.</summary>
    internal CountDistribution(double[] counts, double[] weights, double mean)
        : this(counts, Accumulate(weights), mean, null) { }

    internal CountDistribution(double[] counts, double[] cumulative, double mean, double? givenVariance) =>
        (this.counts, this.cumulative, Mean, GivenVariance) = (counts, cumulative, mean, givenVariance);

    /// <summary>The expected count.</summary>
    public double Mean { get; }

    /// <summary>The variance.</summary>
    public double Variance => Outcomes().Sum(each => each.Probability * (each.Count - Mean) * (each.Count - Mean));

    /// <summary>The probability of a count of zero.</summary>
    public double ProbabilityOfZero => Cdf(0);

    /// <summary>The variance that <see cref="FromMoments"/> was asked for, if that made this distribution.</summary>
    internal double? GivenVariance { get; }

    internal ReadOnlySpan<double> Counts => counts;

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
        return new CountDistribution(table.counts, table.cumulative, mean, variance);
    }

    /// <summary>The distribution that gives each value of a sample the same probability.</summary>
    /// <exception cref="InvalidOperationException">The sample is empty.</exception>
    public static CountDistribution Empirical(IReadOnlyCollection<double> sample) =>
        Collect(sample.Select(count => (count, 1.0)), sample.Average());

    /// <summary>The distribution that follows each part with a probability in proportion to its weight.</summary>
    public static CountDistribution Mixture(IReadOnlyCollection<(CountDistribution Part, double Weight)> parts) =>
        parts.Count == 1
            ? parts.Single().Part
            : Collect(
                parts
                    .Where(each => each.Weight > 0)
                    .SelectMany(each =>
                        each.Part.Outcomes().Select(outcome => (outcome.Count, outcome.Probability * each.Weight))
                    ),
                parts.Sum(each => each.Weight * each.Part.Mean) / parts.Sum(each => each.Weight)
            );

    /// <summary>The probability of at most this count.</summary>
    public double Cdf(double count)
    {
        var found = Array.BinarySearch(counts, count);
        var last = found >= 0 ? found : ~found - 1;
        return last < 0 ? 0 : cumulative[last];
    }

    /// <summary>The smallest count whose cumulative probability reaches a level between 0 and 1.</summary>
    public double Quantile(double level)
    {
        var found = Array.BinarySearch(cumulative, level - LevelTolerance);
        return counts[Math.Min(found >= 0 ? found : ~found, counts.Length - 1)];
    }

    /// <summary>
    /// The ranked probability score, Σₖ (F(k) − [actual ≤ k])² over k = 0, 1, … (Epstein 1969). Lower is better.
    /// </summary>
    public double RankedProbabilityScore(double actual)
    {
        // F is flat between tabulated counts, so the sum is an integral, which also serves for decimal counts.
        var score = Math.Max(0, counts[0] - actual) + Math.Max(0, actual - counts[^1]);
        for (var i = 0; i < counts.Length - 1; i++)
        {
            var split = Math.Clamp(actual, counts[i], counts[i + 1]);
            var above = 1 - cumulative[i];
            score += ((split - counts[i]) * cumulative[i] * cumulative[i]) + ((counts[i + 1] - split) * above * above);
        }

        return score;
    }

    /// <summary>Σₖ (F(k) − G(k))², the Cramér distance to another distribution.</summary>
    internal double SquaredDistance(CountDistribution other)
    {
        var (i, j, at, gap, sum) = (0, 0, 0.0, 0.0, 0.0);
        while (i < counts.Length || j < other.counts.Length)
        {
            var ours = i < counts.Length ? counts[i] : double.PositiveInfinity;
            var theirs = j < other.counts.Length ? other.counts[j] : double.PositiveInfinity;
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

        TensorPrimitives.Divide(weights, weights[^1], weights);
        return weights;
    }

    private static CountDistribution Collect(IEnumerable<(double Count, double Weight)> outcomes, double mean)
    {
        var totals = new Dictionary<double, double>();
        foreach (var (count, weight) in outcomes)
        {
            totals[count] = totals.GetValueOrDefault(count) + weight;
        }

        double[] counts = [.. totals.Keys];
        double[] weights = [.. totals.Values];
        Array.Sort(counts, weights);
        return new CountDistribution(counts, weights, mean);
    }

    private IEnumerable<(double Count, double Probability)> Outcomes() =>
        counts.Select((count, i) => (count, cumulative[i] - (i == 0 ? 0 : cumulative[i - 1])));
}
