using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>Pools the errors of several folds into a <see cref="Score"/>. Only counted steps are scored.</summary>
internal sealed class Scorer(CountSeries series)
{
    private readonly List<double> foldScores = [];
    private int values;
    private int covered;
    private double errors;
    private double absolute;
    private double squared;
    private double? scaled = 0;
    private (int Length, double Sum, int Pairs) naive;

    /// <summary>The summed RPS of each fold that had a value to score.</summary>
    public IReadOnlyList<double> FoldScores => foldScores;

    /// <summary>Null if nothing was scored.</summary>
    public Score? Result =>
        values == 0
            ? null
            : new Score(
                foldScores.Count,
                values,
                absolute / values,
                Math.Sqrt(squared / values),
                scaled / values,
                foldScores.Sum() / values,
                errors / values,
                (double)covered / values
            );

    /// <summary>Scores one fold's predictions of the steps from <paramref name="first"/> on.</summary>
    public Scorer Add(int trainingLength, int first, IEnumerable<CountDistribution> predictions)
    {
        var (earlier, foldAbsolute, ranked, step) = (values, 0.0, 0.0, first);
        foreach (var prediction in predictions)
        {
            if (series.Actual(step++) is { } actual)
            {
                var error = prediction.Mean - actual;
                values++;
                errors += error;
                foldAbsolute += Math.Abs(error);
                squared += error * error;
                ranked += prediction.RankedProbabilityScore(actual);
                covered += prediction.Quantile(0.05) <= actual && actual <= prediction.Quantile(0.95) ? 1 : 0;
            }
        }

        if (values > earlier)
        {
            foldScores.Add(ranked);
            absolute += foldAbsolute;
            scaled += foldAbsolute / NaiveError(trainingLength);
        }

        return this;
    }

    /// <summary>
    /// MASE's denominator (Hyndman and Koehler 2006), over the pairs that were both observed. A longer fold carries on
    /// from the sums of the one before.
    /// </summary>
    private double? NaiveError(int trainingLength)
    {
        var counts = series.Values;
        var lag = series.Grid.Interval.ShortSeason;
        var (done, sum, pairs) = naive.Length <= trainingLength ? naive : default;
        for (var t = Math.Max(lag, done); t < trainingLength; t++)
        {
            var change = Math.Abs(counts[t] - counts[t - lag]);
            (sum, pairs) = double.IsNaN(change) ? (sum, pairs) : (sum + change, pairs + 1);
        }

        naive = (trainingLength, sum, pairs);
        return sum > 0 ? sum / pairs : null;
    }
}
