using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Multiresolution;

/// <summary>
/// Chooses the aggregation and the coefficients by their forecasts from rolling origins. Each candidate is fitted once,
/// to the data before the first origin. Candidates are linear even for a network, which is too slow to train for each.
/// </summary>
internal sealed class SchemeSearch(CompletedSeries series, MrfSettings settings, Random random)
{
    /// <summary>A candidate needs so many equations for each weight, unless none has.</summary>
    private const int EquationsPerWeight = 4;

    /// <summary>A day of hours. It bounds the cost of scoring each candidate.</summary>
    private const int LongestUsualHorizon = 24;

    /// <exception cref="UnsuitableHistoryException">The history is too short for every candidate.</exception>
    public CoefficientScheme Best()
    {
        var smallest = Array.ConvertAll(settings.Aggregations, Smallest);
        if (Examples.Steps(series.Counts, smallest[0].Start).Length < smallest[0].Weights)
        {
            throw new UnsuitableHistoryException(
                $"the decomposition needs at least {smallest[0].ShortestLength} steps, not counting later outages"
            );
        }

        var isCountFixed = settings.Counts is not null || settings.PartLags is not null;
        if (isCountFixed && smallest.Length == 1)
        {
            return smallest[0];
        }

        // One step more than the horizon walks the origins through the season.
        var horizon = settings.Horizon ?? Math.Min(LongestUsualHorizon, series.History.Grid.Interval.ShortSeason);
        var origins = RollingOrigins.In(series.Counts, settings.Origins, horizon, horizon + 1);
        var earlier = series.Counts[..origins.Lengths[0]];
        var observed = Examples.Steps(earlier, 0);
        bool IsSupported(CoefficientScheme scheme) =>
            EquationsPerWeight * scheme.Weights is var needed
            && observed.Length >= needed
            && observed[^needed] > scheme.Start;
        CoefficientScheme Largest(CoefficientScheme scheme) =>
            Enumerable
                .Range(1, settings.MostCoefficients)
                .Select(count => CoefficientScheme.Even(scheme.Windows, count))
                .Last(IsSupported);

        return smallest
            .Where(IsSupported)
            .Select(scheme => Try(isCountFixed ? scheme : Largest(scheme), origins, earlier))
            .DefaultIfEmpty((Scheme: smallest[0], Score: 0))
            .MinBy(tried => double.IsNaN(tried.Score) ? double.PositiveInfinity : tried.Score)
            .Scheme;
    }

    private CoefficientScheme Smallest(int[] windows) =>
        settings.Counts is { Length: > 1 } counts
            ? new CoefficientScheme(windows, counts)
            : CoefficientScheme.Even(windows, settings.Counts?[0] ?? 1);

    /// <summary>The best candidate with the windows of a scheme, and no more coefficients than it.</summary>
    private (CoefficientScheme Scheme, double Score) Try(
        CoefficientScheme largest,
        RollingOrigins origins,
        double[] earlier
    )
    {
        var data = new TrainingData(series.Values[..earlier.Length], earlier, largest.Windows, settings);
        if (settings.PartLags is not null)
        {
            var byPart = data.AutoregressionByPart();
            return (largest, Score(byPart, origins, Tails(data.Levels, origins, byPart.Start)));
        }

        var (examples, terms) = (data.ExamplesOf(largest), largest.Terms());
        var equations = new NormalEquations(examples.Inputs, examples.Targets);
        var (tails, most) = (Tails(data.Levels, origins, largest.Start), largest.Counts[0]);
        double ScoreOf(int[] counts)
        {
            int[] chosen = [.. counts.SelectMany((count, part) => Enumerable.Range(part * most, count))];
            var predictor = new LinearPredictor(equations.Solve(chosen));
            var equation = new Equation(Array.ConvertAll(chosen, i => terms[i]), predictor);
            return Score(new Recursion([equation], largest.Start, data.Limits), origins, tails);
        }

        if (settings.Counts is not null || most == 1)
        {
            return (largest, ScoreOf(largest.Counts));
        }

        var best = DifferentialEvolution.Minimise(ScoreOf, data.Levels.Width, 1, most, settings.Generations, random);
        return (largest with { Counts = best.Point }, best.Cost);
    }

    /// <summary>The last steps before each origin, decomposed with the cuts of the data before the first.</summary>
    private HaarLevels[] Tails(HaarLevels earlier, RollingOrigins origins, int length)
    {
        var (levels, next) = (earlier.Tail(length), earlier.Length);
        return Array.ConvertAll(origins.Lengths, origin =>
        {
            while (next < origin)
            {
                levels.Append(series.Values[next++]);
            }

            return levels.Tail(length);
        });
    }

    private double Score(Recursion recursion, RollingOrigins origins, HaarLevels[] tails) =>
        origins.Score(
            settings.Criterion,
            origins.Errors((origin, ahead) => recursion.Forecast(tails[origin], ahead)),
            recursion.Equations.Sum(equation => equation.Terms.Length)
        );
}
