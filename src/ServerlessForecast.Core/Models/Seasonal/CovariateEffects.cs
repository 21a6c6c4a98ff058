using ServerlessForecast.Core.Models.Regression;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>The factor exp(Σ slope · covariate) on a seasonal mean.</summary>
internal sealed record CovariateEffects(IReadOnlyList<CovariateTerm> Terms, double[] Slopes)
{
    /// <summary>A prior deviation of 0.1 in the log mean for a covariate's own deviation.</summary>
    private const double Precision = 100;

    public static CovariateEffects None { get; } = new([], []);

    public IEnumerable<Parameter> Parameters =>
        Terms.Select((term, j) => new Parameter(term.Name, Slopes[j] / term.Deviation));

    /// <summary>
    /// Regresses the counts on each covariate's departure from its recent average at that time of day. The level and
    /// the profile already hold the average's effect, and a covariate that only drifts with the seasons earns none.
    /// </summary>
    /// <param name="known">Each step's factor from other causes.</param>
    public static CovariateEffects Fit(CountSeries history, Noise noise, double[]? known = null)
    {
        var terms = CovariateTerm.Of(history);
        if (terms.Count == 0)
        {
            return None;
        }

        var filter = new SeasonalFilter(history, history, noise, known ?? None.Factors(history));
        var (counts, expected, ratios) = (
            new double[history.Length],
            new double[history.Length],
            new double[filter.Signals.Count]
        );
        foreach (var day in history.Days())
        {
            // The whole day is forecast first, or its morning would carry the day's weather into the expectation.
            int[] observed = [.. day.Steps().Where(t => history[t] is not null)];
            Array.ForEach(observed, t => expected[t] = filter.Describe(t, ratios));
            Array.ForEach(observed, t => counts[t] = filter.Observe(t, history.Values[t]));
        }

        // Steps of one day share its weather and its luck, so they tell less than their number suggests.
        var share = history.Grid.Interval.IsSubDaily ? 0.3 : 1;
        expected = history.AtObserved(expected);
        var regression = new CountRegression(
            [
                [.. expected.Select(_ => 1.0)],
                .. terms.Select(term => history.AtObserved(term.Departures(history))),
            ],
            history.AtObserved(counts)
        )
        {
            Offset = Array.ConvertAll(expected, Math.Log),
            Weights = Array.ConvertAll(expected, mean => share * noise.Worth(mean)),
            Precision = [.. Enumerable.Repeat(Precision, terms.Count + 1)],
        };
        return new CovariateEffects(terms, regression.Fit(new double[terms.Count + 1], 1e-3)[1..]);
    }

    public double[] Factors(CountSeries series)
    {
        if (Terms.Count == 0)
        {
            return [.. Enumerable.Repeat(1.0, series.Length)];
        }

        var logs = new double[series.Length];
        foreach (var (term, slope) in Terms.Zip(Slopes))
        {
            Lanes.AddScaled(term.Values(series), slope, logs);
        }

        return Array.ConvertAll(logs, Math.Exp);
    }
}
