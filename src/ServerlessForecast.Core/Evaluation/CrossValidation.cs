using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>
/// Refits a model at each cutoff of a scheme and scores what it forecasts. Horizons that are run on one instance
/// share their fits, which changes no result. Not safe for use from several threads.
/// </summary>
public sealed class CrossValidation(IForecastModel model, CountSeries series, Scheme scheme)
{
    private readonly Dictionary<int, Fold> foldsByLength = [];

    /// <summary>The samples that a scheme scores.</summary>
    public static IReadOnlyList<Sample> SamplesOf(Scheme scheme) =>
        scheme.IsHoldOut ? [Sample.Training, Sample.Test, Sample.TestOneStep] : [Sample.Test];

    /// <summary>Scores steps 1 to <paramref name="horizon"/> after each cutoff.</summary>
    public Backtest Run(int horizon)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(horizon, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(horizon, scheme.Horizons.Max());
        var lengths = scheme.TrainingLengths(series, horizon);
        if (lengths.Count == 0)
        {
            var reason =
                series.Summary.Observed == 0
                    ? "Nothing was observed."
                    : $"Too little history: the last {horizon} steps need {Scheme.LeastTraining} observed counts before them.";
            return new Backtest([], [.. SamplesOf(scheme).Select(sample => new Assessment(sample, null, reason))]);
        }

        if (scheme.IsHoldOut)
        {
            return HoldOut(lengths[0], horizon);
        }

        Fold[] folds =
        [
            .. lengths.Select(FoldAt).Select(fold => fold with { Forecasts = [.. fold.Forecasts.Take(horizon)] }),
        ];
        return new Backtest(folds, [AssessForecasts(series, folds)]);
    }

    /// <summary>Scores true forecasts.</summary>
    internal static Assessment AssessForecasts(CountSeries series, IReadOnlyList<Fold> folds)
    {
        var scorer = new Scorer(series);
        foreach (var fold in folds)
        {
            scorer.Add(fold.TrainingLength, fold.TrainingLength, fold.Forecasts);
        }

        return Assess(Sample.Test, scorer, folds);
    }

    private static Assessment Assess(Sample sample, Scorer scorer, IReadOnlyList<Fold> folds)
    {
        if (scorer.Result is not { } score)
        {
            return new Assessment(sample, null, "Every value to score lies in an outage.");
        }

        var notes = folds
            .Select(fold => fold.FallbackReason)
            .OfType<string>()
            .CountBy(reason => reason)
            .Select(each => $"Fell back to mean in {each.Value} of {folds.Count} folds: {each.Key}.")
            .Concat(
                score.Mase is null ? ["No MASE: the seasonal naive forecast has no training error to divide by."] : []
            )
            .ToList();
        return new Assessment(sample, score, notes.Count == 0 ? null : string.Join(' ', notes));
    }

    private Fold FoldAt(int length)
    {
        if (!foldsByLength.TryGetValue(length, out var fold))
        {
            var fit = GuardedFit.Of(model, series.Take(length));
            var steps = Math.Min(series.Length - length, scheme.Horizons.Max());
            foldsByLength[length] = fold = new Fold(length, fit.Model.Forecast(steps), fit.FallbackReason);
        }

        return fold;
    }

    private Backtest HoldOut(int length, int horizon)
    {
        var fit = GuardedFit.Of(model, series.Take(length));
        Fold[] folds = [new(length, fit.Model.Forecast(horizon), fit.FallbackReason)];
        var oneStep = fit.Model.Predict(series, 0);
        return new Backtest(
            folds,
            [
                Assess(Sample.Training, new Scorer(series).Add(length, 0, oneStep.Take(length)), folds),
                AssessForecasts(series, folds),
                Assess(Sample.TestOneStep, new Scorer(series).Add(length, length, oneStep.Skip(length)), folds),
            ]
        );
    }
}
