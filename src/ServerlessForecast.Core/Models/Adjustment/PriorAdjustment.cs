using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>What the steps of one day are adjusted for.</summary>
/// <param name="Factor">On the mean of an ordinary day of its weekday.</param>
/// <param name="Variance">Of the log of that factor.</param>
/// <param name="IsLeftOut">Whether it lies in a pulse or a closure, which the model is not to learn from.</param>
internal sealed record DayAdjustment(int Day, double Factor = 1, double Variance = 0, bool IsLeftOut = false)
{
    /// <summary>On a holiday, a usual day off over its weekday, for a model that starts from a day off there.</summary>
    public double DayOff { get; init; } = 1;
}

/// <param name="Ordinary">The counts without those that are left out.</param>
internal sealed record AdjustedSeries(CountSeries Ordinary, DayAdjustment[] Steps);

/// <summary>
/// Takes out of a history what a seasonal model cannot follow, as X-13's prior adjustment does, and puts it back into
/// the forecasts: calendar effects, level shifts, festivals and closures. The model then sees an ordinary site at
/// today's level.
/// </summary>
/// <remarks>
/// Its constants, and its helpers', were chosen as those of <c>seasonal-nb</c> and <c>structural</c>, on the sets that
/// docs/benchmarks.md lists under "Against a pretrained model".
/// </remarks>
internal sealed class PriorAdjustment
{
    /// <summary>Before a larger rise the site had not opened, and its strays say nothing of it.</summary>
    private const double LargestShift = 100;

    /// <summary>A day is special if its factor differs from 1 by this factor.</summary>
    private const double Special = 1.25;

    private readonly Volumes volumes;
    private readonly GrowthLimit limit;
    private readonly CalendarEffects? calendar;
    private readonly Scenarios scenarios;
    private readonly DayAdjustment[] past;
    private readonly bool isUnsettled;

    /// <param name="adjusted">
    /// The history without the effects of its covariates, so that a wet week is no closure.
    /// </param>
    public PriorAdjustment(CountSeries history, CountSeries? adjusted = null)
    {
        var (interval, scales) = (history.Grid.Interval, InterventionScales.For(history.Grid.Interval));
        (volumes, limit) = (Volumes.Of(adjusted ?? history), new GrowthLimit(history));
        calendar = interval.HasWeeklySeason ? new CalendarEffects(volumes, history.Holidays) : null;
        past = [.. Enumerable.Range(0, volumes.Length).Select(ByCalendar)];
        var usual = Array.ConvertAll(past, day => day.Factor * volumes.SeasonOn(day.Day));
        var search = new InterventionSearch(volumes.Values, usual, scales);
        (Interventions, scenarios) = (search.Found, new Scenarios(search, scales, interval.HasWeeklySeason));
        foreach (var intervention in Interventions)
        {
            var (days, isShift) = (intervention.Days, intervention.Kind == InterventionKind.Shift);
            isUnsettled |= search.Span.End - days.End < (isShift ? scales.Window : scales.EvenOdds);
            foreach (ref var day in past.AsSpan(isShift ? ..days.Start : days.Start..days.End))
            {
                day =
                    isShift && intervention.Factor < LargestShift
                        ? day with
                        {
                            Factor = day.Factor / intervention.Factor,
                        }
                        : day with
                        {
                            IsLeftOut = true,
                        };
            }
        }
    }

    /// <summary>In order.</summary>
    public IReadOnlyList<Intervention> Interventions { get; }

    /// <summary>For a history as users give it, with its closed times and perhaps with decimals.</summary>
    public static PriorAdjustment OfOpenTimes(CountSeries history) => new(history.OpenEvents());

    /// <param name="series">The history or a continuation of it.</param>
    public AdjustedSeries Apply(CountSeries series)
    {
        var (steps, counts) = (new DayAdjustment[series.Length], (double[]?)null);
        foreach (var (day, stretch) in series.Days().Index())
        {
            var adjustment = day < past.Length ? past[day] : ByCalendar(day);
            steps.AsSpan(stretch.Start, stretch.Length).Fill(adjustment);
            if (adjustment.IsLeftOut)
            {
                (counts ??= series.Values.ToArray()).AsSpan(stretch.Start, stretch.Length).Fill(double.NaN);
            }
        }

        return new AdjustedSeries(counts is null ? series : series.WithValues(counts), steps);
    }

    /// <summary>
    /// For each step after the history, whether a model without this adjustment would be misled: on a special date, or
    /// at any time if an intervention is recent.
    /// </summary>
    public bool[] Matters(CountSeries history, int steps) =>
        Array.ConvertAll(Apply(history.Extend(steps)).Steps[history.Length..], step =>
            isUnsettled || step.Factor is > Special or < 1 / Special
        );

    /// <summary>The distribution of a step, with what is unsure about its factor and about the level to come.</summary>
    /// <param name="mean">With the step's factor.</param>
    /// <param name="noise">The model's variance about a mean.</param>
    /// <param name="isForecast">Whether no count after the history is known.</param>
    public CountDistribution Distribution(
        int step,
        DayAdjustment day,
        double mean,
        Func<double, double> noise,
        bool isForecast
    )
    {
        CountDistribution Around(double factor)
        {
            var level = Math.Min(factor * mean, limit.At(step));
            return CountDistribution.FromMoments(level, noise(level) + (level * level * day.Variance));
        }

        return isForecast && Interventions.Count > 0
            ? CountDistribution.Mixture([.. scenarios.On(day.Day).Select(each => (Around(each.Factor), each.Chance))])
            : Around(1);
    }

    private DayAdjustment ByCalendar(int day)
    {
        if (calendar?.On(day) is not { } effect)
        {
            return new DayAdjustment(day);
        }

        // The mean of a log-normal factor. Past a variance of 1 that would be all tail.
        var (weekday, variance) = (volumes.SeasonOn(day), Math.Min(1, effect.Variance));
        var factor = Math.Exp(effect.Against(Math.Log(weekday)) + (variance / 2));
        return new DayAdjustment(day, factor, variance) { DayOff = calendar.WithoutEffect(day) / weekday };
    }
}
