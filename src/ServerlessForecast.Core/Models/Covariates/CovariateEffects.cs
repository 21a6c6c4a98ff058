using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>A site's response to its covariates, as factors that average 1 over its history.</summary>
internal sealed class CovariateEffects
{
    // A day that the weather left less than this share of the days within reach says little of the level.
    private const double LeastShare = 0.4;
    private const int Reach = 14;

    private readonly CountSeries history;
    private readonly IResponse? response;
    private readonly double average = 1;

    /// <param name="response">Null for none.</param>
    public CovariateEffects(CountSeries history, IResponse? response)
    {
        (this.history, this.response) = (history, response);
        InHistory = On(history);
        if (response is not null)
        {
            average = history.AtObserved(InHistory.Factors).Average();
            InHistory = InHistory with { Factors = Array.ConvertAll(InHistory.Factors, factor => factor / average) };
        }
    }

    public IResponse? Response => response;

    public StepEffects InHistory { get; }

    public bool UsesCovariates => response?.Covariates.Length > 0;

    public IEnumerable<Parameter> Parameters => response?.Parameters ?? [];

    /// <summary>By a <see cref="CovariateRegression"/>, if the history has covariates and a count above zero.</summary>
    public static CovariateEffects Fit(CountSeries history) =>
        new(
            history,
            history is { Covariates.Count: > 0, Summary.Total: > 0 }
            && new CovariateRegression(history) is { Covariates: not [] } regression
                ? regression
                : null
        );

    /// <param name="series">The history or a continuation of it.</param>
    public StepEffects On(CountSeries series)
    {
        if (response is null)
        {
            return StepEffects.None(series.Length);
        }

        var effects = StepEffects.Of(response, series, history.Length);
        return effects with { Factors = Array.ConvertAll(effects.Factors, factor => factor / average) };
    }

    /// <summary>The history as it would have been in average weather, by whole days.</summary>
    public CountSeries Adjusted()
    {
        if (response is not { MovesDays: true })
        {
            return history;
        }

        var slots = Slot.Of(history.Calendar.Span, Slot.CycleOf(history.Grid.Interval));
        var (counts, days, profile) = (history.Values.ToArray(), history.Days(), TrainingRows.Profile(history, slots));
        double[] factors =
        [
            .. from day in days
            let steps = day.Steps().Where(t => history[t] is not null).ToArray()
            select steps.Sum(t => profile(slots[t]) * InHistory.Factors[t]) / steps.Sum(t => profile(slots[t])),
        ];
        foreach (var (d, day) in days.Index())
        {
            var around = factors[Math.Max(0, d - Reach)..Math.Min(days.Length, d + Reach + 1)]
                .Where(double.IsFinite)
                .Median();
            var factor = factors[d] >= LeastShare * around ? factors[d] : double.NaN;
            foreach (ref var count in counts.AsSpan(day.Start..day.End))
            {
                count /= factor;
            }
        }

        return history.WithValues(counts);
    }
}
