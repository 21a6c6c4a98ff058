using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// Joint draws for a method that gives each step a distribution of its own. A Gaussian AR(1) copula ties the steps
/// of a gap together, as closely as the series' own residuals about its seasonal means are at lag 1.
/// </summary>
internal static class Copula
{
    /// <summary>Below 1, so that every step has some noise of its own.</summary>
    private const double MostCorrelation = 0.99;

    public static IEnumerable<StepFill> Draw(
        CountSeries series,
        IReadOnlyList<Stretch> gaps,
        Func<int, CountDistribution> marginal,
        int draws,
        Random random
    )
    {
        var correlation = Correlation(series);
        var scores = new double[draws];
        foreach (var gap in gaps)
        {
            foreach (var step in gap.Steps())
            {
                var (autocorrelation, distribution) = (step == gap.Start ? 0 : correlation, marginal(step));
                yield return new StepFill(
                    step,
                    distribution.Mean,
                    Advance(scores, autocorrelation, distribution, random)
                );
            }
        }
    }

    /// <summary>Moves each draw's normal score on by a step, and returns the counts at those scores.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static double[] Advance(
        double[] scores,
        double autocorrelation,
        CountDistribution distribution,
        Random random
    )
    {
        var shock = Math.Sqrt(1 - (autocorrelation * autocorrelation));
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = (autocorrelation * scores[i]) + (shock * Deviates.Normal(random));
        }

        return NormalScores.ToCounts(scores, distribution);
    }

    private static double Correlation(CountSeries series)
    {
        var calendar = series.Calendar.Span;
        var counts = series.Values;
        var places = new Tally[series.Grid.Interval.Season];
        for (var t = 0; t < counts.Length; t++)
        {
            places[calendar[t].Position] += double.IsNaN(counts[t]) ? default : new Tally(counts[t], 1);
        }

        var (products, pairs, squares, previous) = (0.0, 0, 0.0, double.NaN);
        for (var t = 0; t < counts.Length; t++)
        {
            var place = places[calendar[t].Position];
            var departure = counts[t] - (place.Counted / place.Expected);
            squares += double.IsNaN(departure) ? 0 : departure * departure;
            if (departure * previous is var product and not double.NaN)
            {
                (products, pairs) = (products + product, pairs + 1);
            }

            previous = departure;
        }

        var ratio = products / pairs / (squares / series.Summary.Observed);
        return ratio > 0 ? Math.Min(ratio, MostCorrelation) : 0;
    }
}
