using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Baselines;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>
/// A model's fit or, where the history cannot support that model, the fit of <c>mean</c> in its place. The model
/// learns from the open times alone, and its forecast is zero where the site is closed or unwatched.
/// </summary>
/// <param name="Model">The fit to forecast with.</param>
/// <param name="FallbackReason">Why <c>mean</c> stands in, or null if it does not.</param>
public sealed record GuardedFit(FittedModel Model, string? FallbackReason)
{
    private static readonly CountDistribution Zero = CountDistribution.FromMoments(0, 0);

    /// <summary>With the closed times, which the model's own history lacks.</summary>
    private CountSeries History
    {
        get => field ?? Model.History;
        init;
    }

    /// <summary>The forecasts of the steps after the history.</summary>
    public Fold Forecast(int steps) =>
        new(
            History.Length,
            WhereOpen(Model.Forecast(steps), ScheduleUpTo(History.Length + steps), History.Length),
            FallbackReason,
            Model.UsesCovariates
        );

    /// <summary>Fits a model to a history that has at least one observed count.</summary>
    public static GuardedFit Of(IForecastModel model, CountSeries history)
    {
        ArgumentOutOfRangeException.ThrowIfZero(history.Summary.Observed);
        var open = history.Schedule.WhileOpen(history);
        try
        {
            return new GuardedFit(model.Fit(open), null) { History = history };
        }
        catch (UnsuitableHistoryException unsuitable)
        {
            return new GuardedFit(new Mean().Fit(open), unsuitable.Message) { History = history };
        }
    }

    /// <summary>Each step of a series that continues the history, given the counts before that step.</summary>
    internal IReadOnlyList<CountDistribution> Predict(CountSeries series)
    {
        var schedule = ScheduleUpTo(series.Length);
        return WhereOpen(Model.Predict(schedule.WhileOpen(series), 0), schedule, 0);
    }

    /// <summary>
    /// A site that has always been open and watched, and has no closure to come, needs no second look.
    /// </summary>
    private Schedule ScheduleUpTo(int length) =>
        History is { Schedule.IsPlain: true, Closures: [] }
            ? History.Schedule
            : History.Extend(length - History.Length).Schedule;

    private static IReadOnlyList<CountDistribution> WhereOpen(
        IReadOnlyList<CountDistribution> predictions,
        Schedule schedule,
        int first
    ) =>
        schedule.IsPlain
            ? predictions
            :
            [
                .. Enumerable
                    .Range(0, predictions.Count)
                    .Select(i =>
                        schedule.ChanceOpen(first + i) switch
                        {
                            0 => Zero,
                            1 => predictions[i],
                            var chance => CountDistribution.Mixture([(predictions[i], chance), (Zero, 1 - chance)]),
                        }
                    ),
            ];
}
