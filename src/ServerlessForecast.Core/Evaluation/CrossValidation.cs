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

    /// <summary>
    /// Gives the fold of a training length if it is at hand, as far as the longest horizon, and otherwise null.
    /// </summary>
    public Func<int, Fold?> KnownFolds { get; init; } = _ => null;

    /// <summary>The samples that a scheme scores.</summary>
    public static IReadOnlyList<Sample> SamplesOf(Scheme scheme) =>
        scheme.IsHoldOut ? [Sample.Training, Sample.Test, Sample.TestOneStep] : [Sample.Test];

    /// <summary>Scores steps 1 to <paramref name="horizon"/> after each cutoff.</summary>
    public Backtest Run(int horizon)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(horizon, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(horizon, scheme.Horizons.Max());
        var lengths = scheme.TrainingLengths(series, horizon);
        if (scheme.IsHoldOut && lengths is [var length])
        {
            return HoldOut(length, horizon);
        }

        Fold[] folds =
        [
            .. lengths.Select(FoldAt).Select(fold => fold with { Forecasts = [.. fold.Forecasts.Take(horizon)] }),
        ];
        return new Backtest(folds, AssessForecasts(series, scheme, horizon, folds));
    }

    /// <summary>
    /// Scores the first steps of true forecasts. The scheme's other samples are left without a score.
    /// </summary>
    public static IReadOnlyList<Assessment> AssessForecasts(
        CountSeries series,
        Scheme scheme,
        int horizon,
        IReadOnlyList<Fold> folds
    )
    {
        var reason =
            series.Summary.Observed == 0 ? "Nothing was observed."
            : scheme.TrainingLengths(series, horizon).Count == 0
                ? $"Too little history: the last {horizon} steps need {Scheme.LeastTraining} observed counts before them."
            : null;
        var scorer = new Scorer(series);
        foreach (var fold in reason is null ? folds : [])
        {
            scorer.Add(fold.TrainingLength, fold.TrainingLength, fold.Forecasts.Take(horizon));
        }

        return
        [
            .. SamplesOf(scheme)
                .Select(sample =>
                    reason is null && sample == Sample.Test
                        ? Assess(sample, scorer, folds, scheme)
                        : new Assessment(sample, null, reason ?? "This model makes true forecasts only.")
                ),
        ];
    }

    private static Assessment Assess(Sample sample, Scorer scorer, IReadOnlyList<Fold> folds, Scheme scheme)
    {
        if (scorer.Result is not { } score)
        {
            return new Assessment(sample, null, "Every value to score lies in an outage or a closure.");
        }

        var sawActuals =
            folds.Any(fold => fold.UsesCovariates) && !(scheme.HidesFutureCovariates && sample == Sample.Test);
        List<string> notes =
        [
            .. folds
                .Select(fold => fold.FallbackReason)
                .OfType<string>()
                .CountBy(reason => reason)
                .Select(each => $"Fell back to mean in {each.Value} of {folds.Count} folds: {each.Key}."),
        ];
        if (score.Mase is null)
        {
            notes.Add("No MASE: the seasonal naive forecast has no training error to divide by.");
        }

        if (sawActuals)
        {
            notes.Add("Used the covariates as they really turned out.");
        }

        return new Assessment(sample, score, notes.Count == 0 ? null : string.Join(' ', notes))
        {
            FoldScores = scorer.FoldScores,
            UsedActualCovariates = sawActuals,
        };
    }

    private GuardedFit FitTo(int length) =>
        GuardedFit.Of(
            model,
            scheme.HidesFutureCovariates ? series.Take(length).WithoutFutureCovariates() : series.Take(length)
        );

    private Fold FoldAt(int length)
    {
        if (!foldsByLength.TryGetValue(length, out var fold))
        {
            foldsByLength[length] = fold = KnownFolds(length)
                ?? FitTo(length).Forecast(Math.Min(series.Length - length, scheme.Horizons.Max()));
        }

        return fold;
    }

    private Backtest HoldOut(int length, int horizon)
    {
        var fit = FitTo(length);
        Fold[] folds = [fit.Forecast(horizon)];
        var oneStep = fit.Predict(series);
        var afterCutoff = Enumerable.Range(length, horizon).Select(step => oneStep[step]);
        return new Backtest(
            folds,
            [
                Assess(Sample.Training, new Scorer(series).Add(length, 0, oneStep.Take(length)), folds, scheme),
                Assess(Sample.Test, new Scorer(series).Add(length, length, folds[0].Forecasts), folds, scheme),
                Assess(Sample.TestOneStep, new Scorer(series).Add(length, length, afterCutoff), folds, scheme),
            ]
        );
    }
}
