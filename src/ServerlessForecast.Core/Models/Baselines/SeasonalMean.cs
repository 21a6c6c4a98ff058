using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Options;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Baselines;

/// <summary>
/// The empirical distribution of the history at the same place in the season. A place that was never observed
/// borrows the same time on other days, or else the whole history.
/// </summary>
internal sealed class SeasonalMean(ModelOptions options) : IForecastModel
{
    /// <summary>A shorter history cannot spare its oldest part week. A judgement.</summary>
    private const int LeastWholeWeeks = 8;

    private readonly HistoryReach reach = options.Choice("history", HistoryReach.WholeWeeks);

    public FittedModel Fit(CountSeries history)
    {
        var interval = history.Grid.Interval;
        var calendar = history.Calendar.Span;
        var partWeek =
            reach == HistoryReach.WholeWeeks
            && interval.HasWeeklySeason
            && history.Length >= LeastWholeWeeks * interval.Season
                ? history.Length % interval.Season
                : 0;
        var samples = Enumerable.Range(0, interval.Season).Select(_ => new List<double>()).ToArray();
        for (var t = history.Length - 1; t >= 0; t--)
        {
            var sample = samples[calendar[t].Position];
            if (history[t] is { } count && (t >= partWeek || sample.Count == 0))
            {
                sample.Add(count);
            }
        }

        var overall = new Lazy<CountDistribution>(() => CountDistribution.Empirical(history.Observed()));
        CountDistribution At(int position)
        {
            var sample =
                samples[position].Count > 0
                    ? samples[position]
                    :
                    [
                        .. samples
                            .Where((_, other) => (other - position) % interval.ShortSeason == 0)
                            .SelectMany(each => each),
                    ];
            return sample.Count > 0 ? CountDistribution.Empirical(sample) : overall.Value;
        }

        return new Fitted(history, [.. Enumerable.Range(0, interval.Season).Select(At)]);
    }

    private sealed class Fitted(CountSeries history, CountDistribution[] byPosition) : FittedModel(history)
    {
        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first) =>
            Array.ConvertAll(series.Calendar[first..].ToArray(), step => byPosition[step.Position]);
    }
}
