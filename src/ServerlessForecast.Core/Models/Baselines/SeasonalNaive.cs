using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Baselines;

/// <summary>
/// The last observed count at the same place in the season, with a spread from the rule's own errors. A place that
/// was never observed takes the last count at the same time of day, or else the mean.
/// </summary>
internal sealed class SeasonalNaive : IForecastModel
{
    public FittedModel Fit(CountSeries history)
    {
        var means = Means(history, history.Summary.Mean);
        var dispersion = history.Summary.Variance == 0 ? 0 : Dispersion.ByMoments(history.Values, means);
        return new Fitted(history, dispersion);
    }

    private static double[] Means(CountSeries series, double overall)
    {
        var interval = series.Grid.Interval;
        var lastInSeason = new double?[interval.Season];
        var lastInDay = new double?[interval.ShortSeason];
        var means = new double[series.Length];
        var calendar = series.Calendar.Span;
        for (var t = 0; t < series.Length; t++)
        {
            var position = calendar[t].Position;
            means[t] = lastInSeason[position] ?? lastInDay[position % lastInDay.Length] ?? overall;
            if (series[t] is { } count)
            {
                lastInSeason[position] = lastInDay[position % lastInDay.Length] = count;
            }
        }

        return means;
    }

    private sealed class Fitted(CountSeries history, double dispersion) : FittedModel(history)
    {
        public override IReadOnlyList<Parameter> Parameters => [new("dispersion", dispersion)];

        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first) =>
            Dispersion.Around(Means(series, History.Summary.Mean).AsSpan(first), dispersion);
    }
}
