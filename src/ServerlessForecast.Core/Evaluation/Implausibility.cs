using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>A forecast's mean that lies far outside all that a site has counted.</summary>
/// <remarks>The limits are judgements, not fitted to data.</remarks>
/// <param name="Steps">The steps in a row that it is the average of: 1, or else up to a week.</param>
/// <param name="Forecast">That average.</param>
/// <param name="Record">The highest such average in the history or, if the forecast is too low, the lowest.</param>
public sealed record Implausibility(int Steps, double Forecast, double Record)
{
    /// <summary>Records fall, but seldom by this factor.</summary>
    private const double Margin = 2;

    /// <summary>Nor does a difference of fewer events than this prove anything.</summary>
    private const double LeastEvents = 10;

    /// <summary>Whether the forecast is too high, and not too low.</summary>
    public bool IsTooHigh => Forecast > Record;

    /// <summary>
    /// Checks a forecast against the counts before it, with no model: its highest step, and its average over each week
    /// of steps. Closed and unwatched times are left out of both.
    /// </summary>
    /// <returns>Null if the forecast is plausible.</returns>
    public static Implausibility? Of(CountSeries series, Fold forecast)
    {
        var history = series.Take(forecast.TrainingLength);
        var schedule = history.Extend(forecast.Forecasts.Count).Schedule;
        var counts = schedule.WhileOpen(history).Observed();
        double[] means =
        [
            .. forecast
                .Forecasts.Where((_, i) => schedule.ChanceOpen(history.Length + i) == 1)
                .Select(each => each.Mean),
        ];
        var week = Math.Min(
            history.Grid.Interval.HasWeeklySeason ? history.Grid.Interval.Season : 1,
            Math.Min(means.Length, counts.Length)
        );
        if (week == 0)
        {
            return null;
        }

        bool Exceeds(double more, double less, int steps) =>
            more > Margin * less && (more - less) * steps > LeastEvents * history.Unit;
        var ((lowest, highest), (least, most)) = (Extremes(counts, week), Extremes(means, week));
        return Exceeds(means.Max(), counts.Max(), 1) ? new(1, means.Max(), counts.Max())
            : Exceeds(most, highest, week) ? new(week, most, highest)
            : Exceeds(lowest, least, week) ? new(week, least, lowest)
            : null;
    }

    /// <summary>The least and the greatest moving average.</summary>
    private static (double Least, double Greatest) Extremes(double[] values, int window)
    {
        var sum = values[..window].Sum();
        var (least, greatest) = (sum, sum);
        for (var t = window; t < values.Length; t++)
        {
            sum += values[t] - values[t - window];
            (least, greatest) = (Math.Min(least, sum), Math.Max(greatest, sum));
        }

        return (Math.Max(0, least) / window, greatest / window);
    }
}
