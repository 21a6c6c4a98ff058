using System.Numerics.Tensors;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>What a filter said of past counts at the leads of one band, from which that band is fitted.</summary>
internal sealed class LeadSample(int shortestLead, int longestLead, int signals, int capacity)
{
    /// <summary>A prior deviation of about 0.13 for a weight.</summary>
    private const double SignalPrecision = 60;

    /// <summary>Much firmer, since the intercept could otherwise take a few lucky weeks for a trend.</summary>
    private const double InterceptPrecision = 1000;

    private const double SpreadStrength = 30;

    private readonly double[][] columns = [.. Enumerable.Range(0, signals).Select(_ => new double[capacity])];
    private readonly double[] expected = new double[capacity];
    private readonly int[] targets = new int[capacity];
    private int rows;

    /// <summary>
    /// The lead to try from an origin. The golden ratio spreads the leads evenly over the band and the day.
    /// </summary>
    public int LeadFrom(int origin) =>
        shortestLead + (int)(origin * 0.6180339887498949 % 1 * (longestLead - shortestLead + 1));

    public void Add(int target, double mean, ReadOnlySpan<double> ratios)
    {
        for (var j = 0; j < signals; j++)
        {
            columns[j][rows] = ratios[j];
        }

        (targets[rows], expected[rows]) = (target, mean);
        rows++;
    }

    /// <param name="counts">The count of each step, with freaks cut back.</param>
    /// <param name="noise">The history's rough noise, which weights the rows.</param>
    /// <param name="shorter">The noise at the next shorter leads, which stands where this band has few rows.</param>
    /// <param name="memory">The half-life of a row's weight, in steps.</param>
    public LeadBand Fit(SeasonalFilter filter, double[] counts, Noise noise, Noise shorter, double memory)
    {
        double[] actual = [.. targets.Take(rows).Select(target => counts[target])];
        double[] recency = [.. targets.Take(rows).Select(target => Math.Pow(0.5, (filter.Origin - target) / memory))];
        double[] prior =
        [
            .. filter.Signals.Select(signal => signal.Prior(Math.Sqrt((double)shortestLead * longestLead))),
        ];
        var regression = new CountRegression(Array.ConvertAll(columns, Logarithms), actual)
        {
            Offset = Logarithms(expected),
            Weights = [.. recency.Select((weight, row) => weight * noise.Worth(expected[row]))],
            Prior = prior,

            // Forecasts at long leads overlap, so their rows say less than their number suggests.
            Precision =
            [
                .. prior.Select((_, j) => j == 0 ? InterceptPrecision : SignalPrecision * Math.Pow(longestLead, 0.3)),
            ],
        };
        var weights = regression.Fit(prior, tolerance: 2);
        var means = regression.Means(weights);
        var remaining = shorter.Refit(actual, means, recency);

        var cycle = filter.Scales.Cycle;
        var spreads = new Tally[(2 * cycle) + 1];
        for (var row = 0; row < rows; row++)
        {
            var (slot, variance) = (filter.SlotAt(targets[row]), remaining.Variance(means[row]));
            spreads[slot.SpreadGroup] +=
                recency[row]
                / ((2 * variance) + noise.Linear)
                * new Tally(Noise.BoundedSquare(actual[row] - means[row], variance), variance);
        }

        // Errors after fitting are too small when the rows hold few separate forecasts, as in a history of weeks.
        var separate = Math.Max(2, rows / (double)Math.Max(shortestLead, filter.Scales.IsYearly ? 1 : cycle));
        remaining = remaining with { Quadratic = remaining.Quadratic * (1 + (2 / separate)) };
        return new LeadBand(
            longestLead,
            weights,
            remaining,
            Array.ConvertAll(spreads, spread => spread.Ratio(1, SpreadStrength))
        );
    }

    private double[] Logarithms(double[] column)
    {
        var logs = new double[rows];
        TensorPrimitives.Log(column.AsSpan(0, rows), logs);
        return logs;
    }
}
