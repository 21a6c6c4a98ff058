using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Additive;

/// <summary>
/// The working covariance of a regression's relative errors: each row has its own noise, and the rows of a day share a
/// factor, as in Liang and Zeger's (1986) exchangeable form. A day far from its mean counts less, by Huber's weight,
/// so that a festival is not put down to its weather.
/// </summary>
internal sealed class DayErrors
{
    /// <summary>
    /// Successive hours are autocorrelated too, so a row tells about this much of what its own noise suggests.
    /// </summary>
    private const double HourShare = 0.3;

    // In deviations: where a day's weight starts to fall, and where a row's count is winsorised.
    private const double DayLimit = 3;
    private const double RowLimit = 6;

    /// <summary>Added to a row's limit, so that a party of a few is never winsorised, however quiet the hour.</summary>
    private const double SpareEvents = 3;

    // Days are first taken to differ by about a fifth, and never by less than a hundredth.
    private const double StartDayVariance = 0.05;
    private const double LeastDayVariance = 1e-4;

    /// <summary>The correction for the fit's degrees of freedom at most doubles the variance.</summary>
    private const double LeastResidualShare = 0.5;

    private readonly double[] counts;
    private readonly double[] weights;

    private DayErrors(
        double[] counts,
        Stretch[] days,
        double[] means,
        VarianceFunction noise,
        double dayVariance,
        bool isRobust
    )
    {
        (this.counts, Days, Noise, DayVariance) = (counts, days, noise, dayVariance);
        var share = days.Length < counts.Length ? HourShare : 1;
        weights = Array.ConvertAll(means, mean => share * mean * noise.QuasiWeight(mean));
        (Weights, Shared) = (new double[counts.Length], new double[days.Length]);
        var residuals = Residuals(means);
        foreach (var (d, day) in days.Index())
        {
            var (weight, residual) = Pooled(day, residuals);
            var huber = isRobust
                ? Math.Min(1, DayLimit * Math.Sqrt(dayVariance + (1 / weight)) / Math.Abs(residual))
                : 1;
            Lanes.AddScaled(weights.AsSpan(day.Start..day.End), huber, Weights.AsSpan(day.Start));
            Shared[d] = dayVariance / (1 + (dayVariance * weight)) / huber;
        }
    }

    /// <summary>The rows of each day.</summary>
    public Stretch[] Days { get; }

    /// <summary>Of a count about its day's mean.</summary>
    public VarianceFunction Noise { get; }

    /// <summary>Of a day's factor.</summary>
    public double DayVariance { get; }

    /// <summary>With <see cref="Shared"/>, a day's inverse covariance is diag(w) − shared · w w′.</summary>
    public double[] Weights { get; }

    public double[] Shared { get; }

    /// <summary>Before anything is fitted, a stormy day is no outlier.</summary>
    public static DayErrors Start(double[] counts, Stretch[] days, double[] means, VarianceFunction noise) =>
        new(counts, days, means, noise, StartDayVariance, isRobust: false);

    /// <summary>Estimates the variances again, by moments.</summary>
    /// <param name="fitted">The degrees of freedom that the fit took from the days.</param>
    public DayErrors Refit(double[] means, double fitted)
    {
        var (residuals, within, squares, freedom) = (Residuals(means), new double[means.Length], 0.0, 0.0);
        foreach (var day in Days)
        {
            var (weight, residual) = Pooled(day, residuals);
            var variance = DayVariance + (1 / weight);
            var shrink = DayVariance / variance;
            squares += shrink * shrink * Math.Min(residual * residual, DayLimit * DayLimit * variance);
            freedom += shrink;
            Lanes.AddScaled(means.AsSpan(day.Start..day.End), 1 + (shrink * residual), within.AsSpan(day.Start));
        }

        var noise =
            Days.Length < counts.Length
                ? Noise.Refit(counts, within, [.. Enumerable.Repeat(1.0, counts.Length)])
                : Noise;
        var dayVariance = squares / (freedom * Math.Max(LeastResidualShare, 1 - (fitted / Days.Length)));
        return new DayErrors(counts, Days, means, noise, Math.Max(LeastDayVariance, dayVariance), isRobust: true);
    }

    /// <summary>The inverse covariance times the relative errors. A term's score is its columns times these.</summary>
    public double[] Scores(double[] means)
    {
        var scores = Residuals(means);
        foreach (var (d, day) in Days.Index())
        {
            var shared = 0.0;
            for (var i = day.Start; i < day.End; i++)
            {
                shared += Shared[d] * Weights[i] * scores[i];
            }

            for (var i = day.Start; i < day.End; i++)
            {
                scores[i] = Weights[i] * (scores[i] - shared);
            }
        }

        return scores;
    }

    /// <summary>The relative errors, winsorised.</summary>
    public double[] Residuals(double[] means)
    {
        var residuals = new double[means.Length];
        for (var i = 0; i < residuals.Length; i++)
        {
            var deviation = Math.Sqrt(Noise.Variance(means[i]) + (DayVariance * means[i] * means[i]));
            residuals[i] = (Math.Min(counts[i], means[i] + (RowLimit * deviation) + SpareEvents) / means[i]) - 1;
        }

        return residuals;
    }

    private (double Weight, double Residual) Pooled(Stretch day, double[] residuals)
    {
        var (weight, sum) = (0.0, 0.0);
        for (var i = day.Start; i < day.End; i++)
        {
            (weight, sum) = (weight + weights[i], sum + (weights[i] * residuals[i]));
        }

        return (weight, sum / weight);
    }
}
