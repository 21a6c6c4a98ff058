using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models;

/// <summary>
/// The variance function of a quasi-likelihood. About a mean m, the variance is Linear · m + Quadratic · m². A Poisson
/// count has 1 and 0. An underdispersed site, such as a ferry ramp, has a linear part below 1.
/// </summary>
/// <remarks>The constants were chosen with those of <c>seasonal-nb</c>.</remarks>
internal readonly record struct VarianceFunction(double Linear, double Quadratic)
{
    /// <summary>Keeps the variance above zero, and so the weights finite.</summary>
    private const double LeastLinear = 1e-3;

    // An error is winsorised at six standard deviations, with room for two events at an empty hour.
    private const double MostVariances = 36;
    private const double SpareSquare = 4;

    /// <summary>Fewer differences give too noisy a ratio to take the median of.</summary>
    private const int LeastPairs = 6;

    /// <summary>With nothing to go by, counts vary by about a third beyond a Poisson's.</summary>
    private const double DefaultQuadratic = 0.1;

    /// <summary>A first estimate must not make any count look nearly certain.</summary>
    private const double LeastRoughLinear = 0.05;

    /// <summary>Of reweighting, since the weights depend on the estimate.</summary>
    private const int RefitRounds = 3;

    /// <summary>
    /// Holds the linear part near its start, since m and m² are collinear where the mean hardly varies.
    /// </summary>
    private const double LinearRidge = 1e-3;

    // A time of day needs a few changes to show a party's size. The quieter times have least of the quadratic part.
    private const int LeastChanges = 3;
    private const double QuietQuantile = 0.25;

    public double Variance(double mean) => mean * (Linear + (Quadratic * mean));

    /// <summary>The quasi-likelihood weight m / V(m): the Poisson events that one counted event stands for.</summary>
    public double QuasiWeight(double mean) => 1 / (Linear + (Quadratic * mean));

    /// <summary>
    /// A difference-based estimate, from the changes between successive seasons, which needs no model of the mean. It
    /// is the median over the seasons, so an outlying day does not move it.
    /// </summary>
    public static VarianceFunction Rough(CountSeries history)
    {
        var counts = history.Values;
        var lag = history.Length >= 3 * history.Grid.Interval.Season ? history.Grid.Interval.Season : 1;
        var (ratios, excesses, party) = (new List<double>(), new List<double>(), PartySize(history, lag));
        var (halfSquares, means, squares, pairs) = (0.0, 0.0, 0.0, 0);
        for (var t = lag; t < counts.Length; t++)
        {
            var (mean, difference) = ((counts[t] + counts[t - lag]) / 2, counts[t] - counts[t - lag]);
            if (mean > 0)
            {
                (halfSquares, means, squares) = (
                    halfSquares + (difference * difference / 2),
                    means + mean,
                    squares + (mean * mean)
                );
                if (++pairs >= Math.Max(LeastPairs, lag / 2))
                {
                    ratios.Add(halfSquares / means);
                    excesses.Add((halfSquares - (party * means)) / squares);
                    (halfSquares, means, squares, pairs) = (0, 0, 0, 0);
                }
            }
        }

        return ratios.Count == 0
            ? new VarianceFunction(1, DefaultQuadratic)
            : new VarianceFunction(
                Math.Clamp(ratios.Median(), LeastRoughLinear, party),
                Math.Max(0, excesses.Median())
            );
    }

    /// <summary>Where a count is winsorised: some deviations above its mean.</summary>
    /// <param name="level">Is added to the mean that gives the deviation, so that a quiet hour has room.</param>
    public double UpperLimit(double mean, double level, double deviations) =>
        mean + (deviations * Math.Sqrt(Variance(mean + level)));

    /// <summary>A squared error, winsorised so that one outlier cannot set the variance.</summary>
    public static double BoundedSquare(double error, double variance) =>
        double.MinNative(error * error, (MostVariances * variance) + SpareSquare);

    /// <summary>Regresses squared errors on m and m², weighting each by the reciprocal of its own variance.</summary>
    /// <param name="weights">How much each row counts.</param>
    public VarianceFunction Refit(ReadOnlySpan<double> counts, ReadOnlySpan<double> means, ReadOnlySpan<double> weights)
    {
        // The estimate so far enters as a prior of a few rows, which matters only in a short history.
        const double PriorRows = 3;
        var noise = this;
        for (var round = 0; round < RefitRounds; round++)
        {
            var (m2, m3, m4, e1, e2, rows) = Sums(noise, counts, means, weights);
            if (!(m2 > 0))
            {
                break;
            }

            var hold = 1 + (LinearRidge * m2);
            var linear = (((e1 + (hold * Linear)) * m4) - (e2 * m3)) / (((m2 + hold) * m4) - (m3 * m3));
            linear = Math.Max(LeastLinear, Math.Min(linear, e1 / m2));
            var share = rows / (rows + PriorRows);
            noise = new VarianceFunction(
                (share * linear) + ((1 - share) * Linear),
                (share * Math.Max(0, (e2 - (linear * m3)) / m4)) + ((1 - share) * Quadratic)
            );
        }

        return noise;
    }

    /// <summary>
    /// The variance over the mean at the quieter times of day, and at least 1. Where people come in parties it is
    /// their size. On a grid of days or longer, nothing tells it from the quadratic part.
    /// </summary>
    private static double PartySize(CountSeries history, int lag)
    {
        var counts = history.Values;
        var interval = history.Grid.Interval;
        var times = new (double HalfSquares, double Means, int Changes)[interval.IsSubDaily ? interval.ShortSeason : 0];
        for (var t = lag; t < counts.Length && times.Length > 0; t++)
        {
            if (counts[t] + counts[t - lag] is > 0 and var sum)
            {
                ref var time = ref times[t % times.Length];
                var change = counts[t] - counts[t - lag];
                time = (
                    time.HalfSquares + (change * change / 2),
                    time.Means + (sum / 2),
                    time.Changes + (change == 0 ? 0 : 1)
                );
            }
        }

        double[] ratios =
        [
            .. times.Where(time => time.Changes >= LeastChanges).Select(time => time.HalfSquares / time.Means),
        ];
        return ratios.Length == 0 ? 1 : Math.Max(1, ratios.Quantile(QuietQuantile));
    }

    /// <summary>Weighted sums of the powers of m, of the squared errors times m and m², and of the weights.</summary>
    [MethodImpl(Lanes.Kernel)]
    private (double M2, double M3, double M4, double E1, double E2, double Rows) Sums(
        VarianceFunction latest,
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> means,
        ReadOnlySpan<double> weights
    )
    {
        Vector<double> m2 = default,
            m3 = default,
            m4 = default,
            e1 = default,
            e2 = default,
            rows = default;
        for (var t = 0; t < counts.Length; t += Lanes.Width)
        {
            var (mean, row) = (Lanes.At(means, t, 1), Lanes.At(weights, t));
            var variance = mean * (Vector.Create(latest.Linear) + (latest.Quadratic * mean));
            var weight = row * mean / (variance * ((2 * variance) + Vector.Create(Linear)));
            var error = Lanes.At(counts, t) - mean;
            var square = Vector.MinNative(error * error, (MostVariances * variance) + Vector.Create(SpareSquare));
            m2 += weight * mean;
            m3 += weight * mean * mean;
            m4 += weight * mean * mean * mean;
            e1 += weight * square;
            e2 += weight * square * mean;
            rows += row;
        }

        return (Vector.Sum(m2), Vector.Sum(m3), Vector.Sum(m4), Vector.Sum(e1), Vector.Sum(e2), Vector.Sum(rows));
    }
}
