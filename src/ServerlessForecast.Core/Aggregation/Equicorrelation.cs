namespace ServerlessForecast.Core.Aggregation;

/// <summary>Estimates the one correlation that gives past sums the variance that their errors had.</summary>
/// <remarks>
/// The constants of the sums, here and in the folders below, were chosen on the sets in docs/benchmarks.md, "Sums".
/// </remarks>
internal static class Equicorrelation
{
    /// <summary>For two sites with no past in common. Sites that share their weather have about this.</summary>
    public const double BetweenSites = 0.6;

    /// <summary>
    /// In deviations. One festival must not widen every interval after it. On the hourly sets of docs/benchmarks.md, 3
    /// covered a point less than 5, and had the better interval score.
    /// </summary>
    private const double WinsorLimit = 4;

    /// <summary>The prior weighs as much as this many blocks.</summary>
    private const double PriorBlocks = 2;

    /// <summary>Loadings leave out the counting noise, which the two directions of a counter share too.</summary>
    private const double Most = 20;

    /// <summary>Stands for zero, since the bisection is on the log scale.</summary>
    private const double Least = 1e-5;

    /// <summary>Ends the bisection, far within the estimate's own error.</summary>
    private const double RelativeTolerance = 1.001;

    /// <summary>Counting noise outweighs weather of ±30% below this many events.</summary>
    private const double EventsAtEqualNoise = 10;

    /// <summary>
    /// A Huber-type M-estimate of scale, shrunk towards a prior on the logarithm of the variance. It is not negative.
    /// </summary>
    /// <param name="independence">The share of each block that is new, and no repeat of the block before.</param>
    public static double Fit(IEnumerable<BlockError> blocks, double prior, double independence = 1)
    {
        BlockError[] past = [.. blocks.Where(block => block is { Pairs: > 0, Variance: > 0 })];
        if (past.Length == 0)
        {
            return prior;
        }

        var (low, high) = (Least, Most);
        while (high > RelativeTolerance * low)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = Score(past, middle) > 0 ? (middle, high) : (low, middle);
        }

        // A variance from n blocks is itself uncertain: 1 + 2/n widens a normal interval to about Student's.
        var count = 1 + ((past.Length - 1) * independence);
        var estimate = (low - Least) * (1 + (2 / count));
        var pairs = past.Sum(block => block.Pairs) / past.Sum(block => block.Variance);
        var inflation =
            ((count * Math.Log(1 + (estimate * pairs))) + (PriorBlocks * Math.Log(1 + (prior * pairs))))
            / (count + PriorBlocks);
        return (Math.Exp(inflation) - 1) / pairs;
    }

    /// <summary>
    /// The part of a site's deviation that other sites can share. Counting noise is its own.
    /// </summary>
    /// <param name="events">The expected count, in multiples of the series' unit.</param>
    public static double Loading(double variance, double events) =>
        Math.Sqrt(variance * events / (events + EventsAtEqualNoise));

    /// <summary>The slope of the Gaussian log-likelihood, with winsorised errors.</summary>
    private static double Score(BlockError[] blocks, double correlation)
    {
        var score = 0.0;
        foreach (var block in blocks)
        {
            var variance = block.VarianceAt(correlation);
            var squared = Math.Min(block.Error * block.Error / variance, WinsorLimit * WinsorLimit);
            score += block.Pairs / variance * (squared - 1);
        }

        return score;
    }
}
