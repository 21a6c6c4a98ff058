using System.Numerics.Tensors;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// What a filter said of past counts at the leads of one band. The band is fitted to them by quasi-likelihood, with a
/// ridge penalty towards the signals' prior weights.
/// </summary>
internal sealed class LeadSample(int shortestLead, int longestLead, int signals, int capacity) : IDisposable
{
    /// <summary>A prior deviation of about 0.18 for a weight.</summary>
    private const double SignalPrecision = 30;

    /// <summary>Much firmer, since the intercept could otherwise take a few high weeks for a trend.</summary>
    private const double InterceptPrecision = 1000;

    /// <summary>Shrinks each time of day's variance factor towards 1, since it rests on few squared errors.</summary>
    private const double VarianceFactorStrength = 30;

    /// <summary>
    /// A log within this of zero is in every range, so that a short history can still move its forecast.
    /// </summary>
    private const double LeastRange = 0.5;

    // Forecasts at long leads overlap, so their rows say less than their number suggests. The priors' precisions grow
    // with the lead by these powers.
    private const double InterceptOverlapPower = 0.7;
    private const double SignalOverlapPower = 0.3;

    /// <summary>
    /// In log-likelihood. It is loose, since the weights need be no more exact than their standard errors.
    /// </summary>
    private const double FitTolerance = 2;

    // A column for each signal, and then one for the mean that they adjust.
    private readonly Workspace columns = new(signals + 1, capacity);
    private readonly int[] targets = new int[capacity];
    private int rows;

    /// <summary>
    /// The lead to try from an origin. The golden ratio spreads the leads evenly over the band and the day.
    /// </summary>
    public int LeadFrom(int origin)
    {
        var turns = origin * 0.6180339887498949;
        return shortestLead + (int)((turns - Math.Floor(turns)) * (longestLead - shortestLead + 1));
    }

    /// <param name="description">The signals' ratios, and then the mean.</param>
    public void Add(int target, ReadOnlySpan<double> description)
    {
        columns.SetRow(rows, description);
        targets[rows++] = target;
    }

    public void Dispose() => columns.Dispose();

    /// <summary>Fits the band. This uses up the sample.</summary>
    /// <param name="counts">The count of each step, winsorised.</param>
    /// <param name="noise">The history's rough noise.</param>
    /// <param name="shorter">
    /// The noise at the next shorter leads. It weights the rows, and stands where they are few.
    /// </param>
    /// <param name="recencies">The weight of each step's rows, which is less for the older.</param>
    public LeadBand Fit(
        SeasonalFilter filter,
        double[] counts,
        VarianceFunction noise,
        VarianceFunction shorter,
        double[] recencies
    )
    {
        using var work = new Workspace(4, rows);
        var actual = work[0].Span;
        var recency = work[1].Span;
        var quasiWeights = work[2].Span;
        var means = work[3].Span;
        var expected = columns[signals].Span;
        for (var row = 0; row < rows; row++)
        {
            (actual[row], recency[row]) = (counts[targets[row]], recencies[targets[row]]);
            quasiWeights[row] = recency[row] * shorter.QuasiWeight(expected[row]);
        }

        for (var j = 0; j <= signals; j++)
        {
            TensorPrimitives.Log(columns[j].Span[..rows], columns[j].Span);
        }

        double[] prior =
        [
            .. filter.Signals.Select(signal => signal.Prior(Math.Sqrt((double)shortestLead * longestLead))),
        ];
        var days = Math.Max(1, longestLead / (filter.Scales.IsYearly ? 1.0 : filter.Scales.Cycle));
        var regression = new CountRegression(columns.Take(signals, rows), work[0])
        {
            Offset = columns[signals][..rows],
            Weights = work[2],
            Prior = prior,
            Space = filter.Space,

            Precision =
            [
                .. prior.Select(
                    (_, j) =>
                        j == 0
                            ? InterceptPrecision * Math.Pow(days, InterceptOverlapPower)
                            : SignalPrecision * Math.Pow(longestLead, SignalOverlapPower)
                ),
            ],
        };
        var weights = regression.Fit(prior, tolerance: FitTolerance, means);
        var remaining = shorter.Refit(actual, means, recency);

        var cycle = filter.Scales.Cycle;
        var varianceRatios = new Tally[(2 * cycle) + 1];
        for (var row = 0; row < rows; row++)
        {
            var (slot, variance) = (filter.SlotAt(targets[row]), remaining.Variance(means[row]));
            varianceRatios[slot.VarianceGroup] +=
                recency[row]
                / ((2 * variance) + noise.Linear)
                * new Tally(VarianceFunction.BoundedSquare(actual[row] - means[row], variance), variance);
        }

        // Errors after fitting are too small when the rows hold few independent forecasts, as in a history of weeks.
        var effectiveSize = Math.Max(2, rows / (double)Math.Max(shortestLead, filter.Scales.IsYearly ? 1 : cycle));
        remaining = remaining with { Quadratic = remaining.Quadratic * (1 + (2 / effectiveSize)) };
        return new LeadBand(
            longestLead,
            weights,
            Ranges(means, actual),
            remaining,
            Array.ConvertAll(varianceRatios, ratio => ratio.Ratio(1, VarianceFactorStrength))
        );
    }

    /// <param name="work">Is overwritten.</param>
    private (double, double)[] Ranges(ReadOnlySpan<double> means, Span<double> work)
    {
        static (double, double) Of(ReadOnlySpan<double> logs)
        {
            var (least, greatest) = Lanes.RangeWithZero(logs);
            return (Math.Min(-LeastRange, least), Math.Max(LeastRange, greatest));
        }

        means.CopyTo(work);
        TensorPrimitives.Log(work, work);
        Lanes.AddScaled(columns[signals].Span[..rows], -1, work);
        return [.. columns.Take(signals, rows).Select(column => Of(column.Span)), Of(work)];
    }
}
