using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Paired;

/// <summary>
/// A series' mean before any lag: the overall mean times a ratio for the time of day, one for the place in the season
/// and one for the period. Each ratio is shrunk towards 1, by empirical Bayes, by as much as its groups' differences
/// could be noise.
/// </summary>
internal sealed class SeasonalMeans
{
    /// <summary>In counts. It keeps the mean of an hour that was always empty above zero.</summary>
    private const double LeastPrior = 0.1;

    /// <summary>Long enough to average the weather, and short enough to follow the year.</summary>
    private const int PeriodWeeks = 4;

    private readonly double overall;
    private readonly List<(Grouping GroupOf, double[] Ratios)> factors = [];

    /// <param name="history">With a count above zero.</param>
    public SeasonalMeans(CountSeries history)
    {
        overall = history.Summary.Mean;
        var interval = history.Grid.Interval;
        var (season, day) = (interval.Season, interval.ShortSeason);
        if (interval.IsSubDaily)
        {
            AddFactor(history, day, (_, step) => step.Position % day);
        }

        AddFactor(history, season + day, (_, step) =>
            !step.IsHoliday ? step.Position : season + (interval.IsSubDaily ? step.Position % day : 0)
        );

        // Periods of some weeks, or a year on longer grids, go back from the last count. The latest runs on.
        var (last, period) = (
            history.ObservedSpan()!.Value.End - 1,
            interval.HasWeeklySeason ? PeriodWeeks * season : season
        );
        AddFactor(history, (last / period) + 1, (t, _) => Math.Max(0, last - t) / period);
    }

    private delegate int Grouping(int t, CalendarStep step);

    /// <summary>The mean of each step of a series on the history's grid.</summary>
    public double[] Over(CountSeries series)
    {
        var calendar = series.Calendar.Span;
        var means = new double[series.Length];
        Array.Fill(means, overall);
        foreach (var (groupOf, ratios) in factors)
        {
            for (var t = 0; t < means.Length; t++)
            {
                means[t] *= ratios[groupOf(t, calendar[t])];
            }
        }

        return means;
    }

    /// <summary>
    /// Credibility ratios (k + counted) / (k + expected), with k the variance within groups for each count over the
    /// variance between their true ratios. Both are moment estimates.
    /// </summary>
    private void AddFactor(CountSeries history, int groups, Grouping groupOf)
    {
        var counts = history.Values;
        var calendar = history.Calendar.Span;
        var (means, counted, expected) = (Over(history), new double[groups], new double[groups]);
        var members = new int[counts.Length];
        for (var t = 0; t < counts.Length; t++)
        {
            if (!double.IsNaN(counts[t]))
            {
                members[t] = groupOf(t, calendar[t]);
                counted[members[t]] += counts[t];
                expected[members[t]] += means[t];
            }
        }

        var squares = 0.0;
        for (var t = 0; t < counts.Length; t++)
        {
            var error = counts[t] - (means[t] * counted[members[t]] / expected[members[t]]);
            squares += double.IsNaN(error) ? 0 : error * error;
        }

        var (observed, total) = (history.Summary.Observed, history.Summary.Total);
        var freedom = observed - expected.Count(each => each > 0);
        var within = squares / total * observed / Math.Max(1, freedom);
        var between =
            (counted.Zip(expected, (a, b) => (a - b) * (a - b)).Sum() - (within * total))
            / expected.Sum(each => each * each);
        if (freedom > 0 && between > 0)
        {
            var prior = Math.Max(LeastPrior, within / between);
            factors.Add((groupOf, [.. counted.Zip(expected, (a, b) => (prior + a) / (prior + b))]));
        }
    }
}
