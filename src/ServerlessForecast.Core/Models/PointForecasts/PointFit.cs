using System.Numerics.Tensors;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.PointForecasts;

/// <summary>
/// The fit of a method that gives only a number for each step. That number, cut at zero and at the
/// <see cref="GrowthLimit"/>, is the mean, and the variance comes from replaying the method over its history. It is
/// shown the filled values in the history's gaps, and its own forecasts in any later outage.
/// </summary>
/// <remarks>The constants bound the cost or a runaway, and were not fitted to data.</remarks>
internal abstract class PointFit : FittedModel
{
    /// <summary>Lead time h is replayed from about this many origins over h, so each band costs the same.</summary>
    private const double Origins = 4096;

    /// <summary>The leads that are replayed, where the season is shorter.</summary>
    private const int LeastReach = 256;

    /// <summary>Its multiples are a low-discrepancy sequence.</summary>
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>On the highest count. It only stops a recursion that explodes.</summary>
    private const double CeilingFactor = 10;

    private readonly CompletedSeries completed;
    private readonly double ceiling;
    private readonly Lazy<LeadErrors> errors;

    protected PointFit(CompletedSeries completed)
        : base(completed.History)
    {
        this.completed = completed;
        ceiling = CeilingFactor * Math.Max(History.Unit, TensorPrimitives.Max<double>(completed.Values));
        errors = new Lazy<LeadErrors>(Replay);
    }

    /// <summary>The values that the method must see before it can forecast. Until then the mean stands in.</summary>
    protected virtual int Warmup => 0;

    /// <summary>The longest lead time that the method can vouch for. Beyond it the mean stands in.</summary>
    protected virtual int Reach => int.MaxValue;

    /// <summary>How much larger squared errors are out of sample than in the history that was fitted.</summary>
    protected virtual double Optimism => 1;

    public sealed override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
    {
        var slots = ClockSlots.Of(series);
        var wanted = slots.OfStep[first..];
        var predictions = new CountDistribution[wanted.Length];
        if (wanted.Length == 0)
        {
            return predictions;
        }

        var (means, leads) = Follow(slots.Counts, wanted.Min());
        var limit = new GrowthLimit(History);
        for (var i = 0; i < wanted.Length; i++)
        {
            var (mean, lead) = (Math.Min(Cut(means[wanted[i]]), limit.At(first + i)), leads[wanted[i]]);

            var variance = lead == 0 ? History.Summary.Variance : Optimism * errors.Value.Variance(lead, mean);
            variance = Math.Min(variance, limit.Variance(mean));
            predictions[i] =
                i > 0 && predictions[i - 1].Mean == mean && predictions[i - 1].GivenVariance == variance
                    ? predictions[i - 1]
                    : CountDistribution.FromMoments(mean, variance, History.Unit);
        }

        return predictions;
    }

    /// <summary>A new pass, which stands just before the first value of the completed series.</summary>
    protected abstract IPointForecaster Start();

    /// <summary>Each slot's forecast from the last count before it, and the lead time: 0 if there is none.</summary>
    private (double[] Means, int[] Leads) Follow(double[] counts, int first)
    {
        var (means, leads) = (new double[counts.Length], new int[counts.Length]);
        Array.Fill(means, double.NaN);
        var forecaster = Start();
        for (var t = completed.Start; t < counts.Length;)
        {
            var next = Array.FindIndex(counts, t, double.IsFinite);
            var end = next < 0 ? counts.Length : next + 1;
            var needsOwnForecasts = next > t && next - completed.Start > completed.Values.Length;
            if (t - completed.Start >= Warmup && (end > first || needsOwnForecasts))
            {
                var reach = Math.Min(end - t, Reach);
                forecaster.Forecast(means.AsSpan(t, reach));
                for (var slot = t; slot < t + reach; slot++)
                {
                    leads[slot] = slot - t + 1;
                }
            }

            for (; t <= next; t++)
            {
                forecaster.Observe(
                    t == next ? counts[t]
                    : t - completed.Start < completed.Values.Length ? completed.Values[t - completed.Start]
                    : Math.Abs(means[t]) <= ceiling ? means[t]
                    : Cut(means[t])
                );
            }

            t = end;
        }

        return (means, leads);
    }

    private LeadErrors Replay()
    {
        var (counts, values) = (completed.Counts, completed.Values);
        var found = new LeadErrors(Math.Max(History.Summary.Mean, 1e-9), History.Unit);
        var ahead = new double[Math.Min(Reach, Math.Max(LeastReach, History.Grid.Interval.Season))];
        var (forecaster, share) = (Start(), Origins / History.Summary.Observed);
        for (var t = 0; t < values.Length; forecaster.Observe(values[t++]))
        {
            // Multiples of the golden ratio spread the long replays evenly, and in step with no season.
            var draw = (t * GoldenRatio) - Math.Floor(t * GoldenRatio);
            var reach = (int)Math.Min(share / draw, Math.Min(ahead.Length, values.Length - t));
            if (t < Math.Max(1, Warmup) || reach == 0 || double.IsNaN(counts[t - 1]))
            {
                continue;
            }

            forecaster.Forecast(ahead.AsSpan(0, reach));
            for (var h = 0; h < reach; h++)
            {
                if (!double.IsNaN(counts[t + h]))
                {
                    found.Add(h + 1, Cut(ahead[h]), counts[t + h]);
                }
            }
        }

        return found;
    }

    /// <summary>A forecast between zero and the ceiling, or the mean where there is none.</summary>
    private double Cut(double forecast) =>
        double.IsNaN(forecast) ? History.Summary.Mean : Math.Clamp(forecast, 0, ceiling);
}
