using System.Numerics;
using System.Numerics.Tensors;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>
/// Damped persistence: a covariate's last known anomaly fades by its autocorrelation, since a warm day is mostly
/// followed by another.
/// </summary>
internal sealed class Persistence
{
    /// <summary>Beyond this, an autocorrelation of the anomalies is noise.</summary>
    private const int MostDays = 16;

    /// <summary>A covariate with no more distinct values is a code, and no measure.</summary>
    private const int MostCodes = 10;

    private readonly double[] values;
    private readonly double[] anomalies;
    private readonly int perDay;
    private readonly bool isDaily;
    private readonly bool isDiscrete;
    private readonly Dictionary<int, double> correlations = [];

    /// <param name="history">The steps to learn it from.</param>
    public Persistence(CovariateValues source, int covariate, int history)
    {
        (values, perDay) = (source.Columns[covariate], source.Interval.IsSubDaily ? source.Interval.ShortSeason : 1);
        (isDaily, anomalies) = (source.IsDaily(covariate), source.Anomalies(values[..history]));

        // Amounts such as rain pile up at their least value, and codes have few values.
        var known = Array.FindAll(values[..history], value => !double.IsNaN(value));
        isDiscrete =
            known.Length > 0
            && (known.AsSpan().Count(known.Min()) > known.Length / 4 || !known.Distinct().Skip(MostCodes).Any());
    }

    /// <summary>
    /// The value some steps away, made to follow on from the last known one. A measure such as warmth is moved by the
    /// difference between the two at that time, times its autocorrelation. Rain or a code cannot be moved by a little,
    /// so it keeps its last value with that chance.
    /// </summary>
    /// <param name="last">The last step before this with a known value, or −1.</param>
    /// <param name="uniform">From 0 to 1, and the same for all the steps of one path.</param>
    public double Continue(int last, int step, int shift, double uniform)
    {
        var other = values[Math.Clamp(step + shift, 0, values.Length - 1)];
        if (last < 0 || Correlation(step - last) is not (> 0 and var correlation))
        {
            return other;
        }

        var difference = last + shift >= 0 && last + shift < values.Length ? values[last] - values[last + shift] : 0;
        return isDiscrete ? (uniform < correlation ? values[last] : other)
            : double.IsNaN(difference) ? other
            : other + (correlation * difference);
    }

    /// <summary>Of the anomalies, at the lag rounded up to a whole number of days or a power of two.</summary>
    private double Correlation(int steps)
    {
        var lag =
            isDaily || steps > perDay / 2
                ? (steps + perDay - 1) / perDay * perDay
                : (int)BitOperations.RoundUpToPowerOf2((uint)steps);
        if (lag > MostDays * perDay || lag >= anomalies.Length)
        {
            return 0;
        }

        if (!correlations.TryGetValue(lag, out var correlation))
        {
            var product = TensorPrimitives.Dot<double>(anomalies.AsSpan(lag..), anomalies.AsSpan(..^lag));
            correlations[lag] = correlation = product / TensorPrimitives.SumOfSquares<double>(anomalies);
        }

        return correlation;
    }
}
