using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// The transitions on which an INAR likelihood is conditioned. Sparse counts repeat, so each distinct transition is
/// held once, with its frequency.
/// </summary>
internal sealed class InarSample
{
    private readonly int order;
    private readonly List<(double[] Counts, int Frequency)> transitions;

    /// <param name="window">
    /// A step enters if it and this many before it were observed. Orders compare fairly only under one window.
    /// </param>
    public InarSample(CountSeries series, int order, int window)
    {
        this.order = order;
        var counts = series.Values;
        var frequencies = new Dictionary<(double, double, double, double, double), int>();
        for (int t = 0, run = 0; t < counts.Length; t++)
        {
            run = double.IsNaN(counts[t]) ? 0 : run + 1;
            if (run > window)
            {
                var key = (
                    counts[t],
                    counts[t - 1],
                    order > 1 ? counts[t - 2] : 0,
                    order > 2 ? counts[t - 3] : 0,
                    order > 3 ? counts[t - 4] : 0
                );
                frequencies[key] = frequencies.GetValueOrDefault(key) + 1;
                Terms++;
            }
        }

        transitions =
        [
            .. frequencies.Select(each =>
                (new[] { each.Key.Item1, each.Key.Item2, each.Key.Item3, each.Key.Item4, each.Key.Item5 }, each.Value)
            ),
        ];
    }

    public int Terms { get; }

    /// <summary>The log-likelihood, its gradient and the observed information.</summary>
    public Quadratic Expand(double[] parameters) => Expand(parameters, squaresScores: false);

    public double?[] Errors(double[] parameters) =>
        StandardErrors.Sandwich(
            Expand(parameters).Information,
            Expand(parameters, squaresScores: true).Information,
            ParameterSpace.Stationary(order).Interior(parameters)
        );

    private Quadratic Expand(double[] parameters, bool squaresScores)
    {
        var transition = new InarTransition(order);
        var (value, gradient, information) = (0.0, new double[order + 1], new double[order + 1, order + 1]);
        foreach (var (counts, frequency) in transitions)
        {
            value += frequency * transition.LogProbability(counts[0], counts.AsSpan(1), parameters);
            for (var i = 0; i <= order; i++)
            {
                gradient[i] += frequency * transition.First[i];
                for (var j = 0; j <= i; j++)
                {
                    var curvature =
                        (transition.First[i] * transition.First[j]) - (squaresScores ? 0 : transition.Second[i, j]);
                    information[j, i] = information[i, j] += frequency * curvature;
                }
            }
        }

        return new Quadratic(value, gradient, information);
    }
}
