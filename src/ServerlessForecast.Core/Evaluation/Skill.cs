namespace ServerlessForecast.Core.Evaluation;

/// <summary>How much lower a model's RPS is than a baseline's, on the same folds.</summary>
/// <param name="Value">One minus the ratio of the two: 0 is no better, and 1 is perfect.</param>
/// <param name="StandardError">From the spread between folds; null with only one.</param>
public sealed record Skill(double Value, double? StandardError)
{
    /// <summary>Null if either was not scored, or the baseline was perfect.</summary>
    public static Skill? Of(Assessment model, Assessment baseline)
    {
        var (folds, total) = (baseline.FoldScores.Count, baseline.FoldScores.Sum());
        if (total == 0 || model.FoldScores.Count != folds)
        {
            return null;
        }

        // The variance of a ratio estimator (Cochran 1977, section 6.4), with the folds as the sample.
        var ratio = model.FoldScores.Sum() / total;
        var squares = model
            .FoldScores.Zip(baseline.FoldScores, (ours, theirs) => Math.Pow(ours - (ratio * theirs), 2))
            .Sum();
        return new Skill(1 - ratio, folds < 2 ? null : Math.Sqrt(squares * folds / (folds - 1)) / total);
    }
}
