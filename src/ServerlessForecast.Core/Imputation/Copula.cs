using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>
/// Joint draws for a method that gives each step a distribution of its own. A Gaussian AR(1) copula ties the steps
/// of a gap together, as closely as the series' own departures from its seasonal means are tied.
/// </summary>
internal static class Copula
{
    public static IEnumerable<StepFill> Draw(
        CountSeries series,
        Func<int, CountDistribution> marginal,
        int draws,
        Random random
    )
    {
        var correlation = Correlation(series);
        var scores = new double[draws];
        foreach (var gap in series.Gaps())
        {
            foreach (var step in gap.Steps())
            {
                var (kept, distribution) = (step == gap.Start ? 0 : correlation, marginal(step));
                for (var i = 0; i < draws; i++)
                {
                    scores[i] = (kept * scores[i]) + Normal.Sample(random, 0, Math.Sqrt(1 - (kept * kept)));
                }

                yield return new StepFill(
                    step,
                    distribution.Mean,
                    Array.ConvertAll(scores, score => distribution.Quantile(Normal.CDF(0, 1, score)))
                );
            }
        }
    }

    private static double Correlation(CountSeries series)
    {
        var calendar = series.Calendar.ToArray();
        var means = Enumerable
            .Range(0, series.Length)
            .GroupBy(t => calendar[t].Position, t => series[t])
            .ToDictionary(place => place.Key, place => place.Average());
        double?[] departures =
        [
            .. Enumerable.Range(0, series.Length).Select(t => series[t] - means[calendar[t].Position]),
        ];
        var ratio =
            departures.Zip(departures.Skip(1), (a, b) => a * b).Average() / departures.Average(each => each * each);
        return ratio > 0 ? Math.Min(ratio.Value, 0.99) : 0;
    }
}
