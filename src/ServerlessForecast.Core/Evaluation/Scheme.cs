using MathNet.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>How a series is split into training and test data.</summary>
/// <param name="Horizons">The lead times to score, in steps.</param>
/// <param name="Folds">The most cutoffs to use.</param>
/// <param name="Step">The steps between cutoffs.</param>
/// <param name="IsHoldOut">
/// Whether to follow the source study instead: hold out the last h values once for each horizon h, and score every
/// <see cref="Sample"/>.
/// </param>
public sealed record Scheme(IReadOnlyList<int> Horizons, int Folds, int Step, bool IsHoldOut = false)
{
    /// <summary>The fewest observed counts that any fold may train on.</summary>
    public const int LeastTraining = 8;

    /// <summary>The lattice can cost a fold, which a short history cannot spare. Its fits are cheap anyway.</summary>
    private const int LeastFixedFolds = 3;

    /// <summary>Where the cutoffs lie. A hold-out ignores it.</summary>
    public Cutoffs Cutoffs { get; init; }

    /// <summary>
    /// Whether a fold is denied the covariates after its cutoff, as a forecaster without a weather forecast is.
    /// </summary>
    public bool HidesFutureCovariates { get; init; }

    /// <summary>The scheme that suits a grid.</summary>
    public static Scheme For(GridInterval interval)
    {
        if (!interval.IsSubDaily)
        {
            return interval == GridInterval.Day ? new([1, 7, 14, 28], 24, 29)
                : interval == GridInterval.Week ? new([1, 4, 13], 12, 14)
                : interval == GridInterval.Month ? new([1, 3, 6, 12], 12, 1)
                : new([1, 2, 4], 8, 1);
        }

        // A week and seven hours walks the cutoff through every hour and weekday.
        int Steps(int hours) => Math.Max(1, hours * 60 / interval.Minutes);
        return new([Steps(12), Steps(24), Steps(48), Steps(168)], 24, Steps(168) + Steps(7));
    }

    /// <summary>
    /// The length of each fold's training data for one horizon, earliest first. It is empty if the series is too
    /// short for that horizon. The other horizons share their cutoffs, which leave room for the longest of them.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The horizon, or the folds or step that it needs, are below 1.
    /// </exception>
    public IReadOnlyList<int> TrainingLengths(CountSeries series, int horizon)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(horizon, 1);
        if (!IsHoldOut)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(Folds, 1);
            ArgumentOutOfRangeException.ThrowIfLessThan(Step, 1);
        }

        var shortest = LengthHolding(series, LeastTraining);
        if (series.Length - horizon < shortest)
        {
            return [];
        }

        if (IsHoldOut)
        {
            return [series.Length - horizon];
        }

        var latest = LastFixedLength(series)
            ?? series.Length - Horizons.Append(horizon).Where(each => series.Length - each >= shortest).Max();
        var earliest = EarliestLength(series);
        var folds = latest < earliest ? 1 : Math.Min(Folds, 1 + ((latest - earliest) / Step));
        return [.. Enumerable.Range(0, folds).Reverse().Select(fold => latest - (fold * Step))];
    }

    /// <summary>The steps up to the end of the last fold. No later count has a part in any score.</summary>
    public int TestedLength(CountSeries series) => LastFixedLength(series) + Horizons.Max() ?? series.Length;

    /// <summary>Null if the latest cutoffs hold.</summary>
    private int? LastFixedLength(CountSeries series)
    {
        if (IsHoldOut || Cutoffs == Cutoffs.Latest)
        {
            return null;
        }

        var latest = series.Length - Horizons.Max();
        var last = latest - (int)Euclid.Modulus(series.Grid.StepsSinceEpoch + latest, Step);
        return last - ((Math.Min(Folds, LeastFixedFolds) - 1L) * Step) >= EarliestLength(series) ? last : null;
    }

    /// <summary>Folds need two seasons: with less they would say little about the model that is used today.</summary>
    private static int EarliestLength(CountSeries series) =>
        LengthHolding(series, Math.Max(LeastTraining, 2 * series.Grid.Interval.Season));

    /// <summary>The length of the shortest start of a series that holds this many observed counts.</summary>
    private static int LengthHolding(CountSeries series, int observed)
    {
        for (var t = 0; t < series.Length; t++)
        {
            if (series[t] is not null && --observed == 0)
            {
                return t + 1;
            }
        }

        return int.MaxValue;
    }
}
