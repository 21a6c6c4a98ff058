using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Forecasts;

/// <summary>The error of a past sum of steps.</summary>
/// <param name="First">Its first step that was counted.</param>
/// <param name="Mean">What was expected of those that were.</param>
internal readonly record struct SumError(StepError First, double Mean, BlockError Block)
{
    public static SumError Of(StepError step) =>
        new(step, step.Mean, BlockError.OfPart(step.Error, step.Variance, step.Slope));

    public static SumError operator +(SumError a, SumError b) => new(a.First, a.Mean + b.Mean, a.Block + b.Block);
}

/// <summary>
/// A site's past errors, summed by day, by week and by fold, with the correlation that each of those scales adds.
/// </summary>
internal sealed class NestedErrors
{
    /// <summary>The days in a block of each scale. The last is a whole fold.</summary>
    private static readonly int[] Scales = [1, 7, int.MaxValue];

    /// <summary>
    /// For each scale, the correlation to expect of the variance beyond Poisson's. These are typical of the sets in
    /// docs/benchmarks.md, and decide little after a few folds.
    /// </summary>
    private static readonly double[] Priors = [0.65, 0.45, 0.3];

    /// <param name="errors">By fold and step, in order.</param>
    /// <param name="horizon">The steps of a forecast.</param>
    /// <param name="overdispersion">The share of a step's variance that lies beyond Poisson's.</param>
    public NestedErrors(TimeGrid grid, StepError[] errors, int horizon, double overdispersion)
    {
        int[] origins = [.. errors.Select(error => error.Origin).Distinct()];
        Spacing = origins.Length > 1 ? origins.Zip(origins.Skip(1), (a, b) => b - a).Min() : horizon;
        Independence = Math.Min(1, (double)Spacing / horizon);
        var firstDays = origins.ToDictionary(origin => origin, origin => StepError.DayOf(grid, origin));

        // Within a fortnight, weeks are too few to tell from the whole.
        var hasWeeks = grid.Interval.HasWeeklySeason && horizon > 2 * grid.Interval.Season;
        var correlations = new List<(int, double)>();
        Steps = Days = Folds = Array.ConvertAll(errors, SumError.Of);
        foreach (var (days, prior) in Scales.Zip(Priors).Where(scale => hasWeeks || scale.First != 7))
        {
            SumError[] blocks =
            [
                .. Folds.GroupBy(
                    sum => (sum.First.Origin, (sum.First.Day - firstDays[sum.First.Origin]) / days),
                    (_, parts) => parts.Aggregate((a, b) => a + b)
                ),
            ];
            var correlation = Math.Min(
                1,
                Equicorrelation.Fit(blocks.Select(sum => sum.Block), prior * overdispersion, Independence)
            );
            correlations.Add((days, correlation));
            Folds = Array.ConvertAll(blocks, sum => sum with { Block = sum.Block.AsPart(correlation) });
            Days = days == 1 ? Folds : Days;
        }

        Correlations = correlations;
    }

    /// <summary>Between two steps that first meet in a block of so many days, from the shortest block on.</summary>
    public IReadOnlyList<(int Days, double Correlation)> Correlations { get; }

    /// <summary>The steps from one fold to the next.</summary>
    public int Spacing { get; }

    /// <summary>The share of a fold that the one before did not forecast too.</summary>
    public double Independence { get; }

    public SumError[] Steps { get; }

    public SumError[] Days { get; }

    public SumError[] Folds { get; }
}
