using MathNet.Numerics;
using ServerlessForecast.Core.Models.PointForecasts;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>Rolling origins in the last part of the training data, which candidates are compared on.</summary>
internal sealed class Validation
{
    // The part is a quarter of the counts, but no more than six seasons or, where those are short, 200 steps.
    private const int Parts = 4;
    private const int MostSeasons = 6;
    private const int EnoughSteps = 200;

    /// <summary>Each costs a forecast from every candidate.</summary>
    private const int Origins = 16;

    /// <summary>Forecasts reach a season, or this many steps if that is more.</summary>
    private const int LeastHorizon = 24;

    /// <summary>A candidate displaces a simpler one only if its squared error is lower by this share.</summary>
    private const double LeastGain = 0.005;

    private readonly CompletedSeries series;
    private readonly int stride;
    private readonly int horizon;

    /// <summary>Squared errors below this are rounding.</summary>
    private readonly double floor;

    public Validation(CompletedSeries series)
    {
        var (counts, season) = (series.Counts, series.History.Grid.Interval.Season);
        int[] observed = [.. Enumerable.Range(0, counts.Length).Where(t => !double.IsNaN(counts[t]))];
        var held = Math.Clamp(observed.Length / Parts, 1, Math.Max(MostSeasons * season, EnoughSteps));
        (this.series, Split, horizon) = (series, observed[^held], Math.Max(season, LeastHorizon));
        floor = 1e-18 * series.History.Summary.Variance * held * Origins;

        // A stride with a factor in common with the season would start at some hours or weekdays only.
        stride = Math.Max(1, (counts.Length - Split) / Origins);
        while (Euclid.GreatestCommonDivisor(stride, season) > 1)
        {
            stride++;
        }
    }

    /// <summary>Writes the forecasts from the values before an origin. The origins ascend.</summary>
    public delegate void Forecaster(int origin, Span<double> ahead);

    /// <summary>The first origin.</summary>
    public int Split { get; }

    /// <param name="candidates">The simplest first.</param>
    public static (T Best, double Error) Choose<T>(IEnumerable<T> candidates, Func<T, double> error) =>
        candidates
            .Select(each => (Best: each, Error: error(each)))
            .Aggregate((best, other) => other.Error < (1 - LeastGain) * best.Error ? other : best);

    public double SquaredError(IPointForecaster forecaster)
    {
        var seen = 0;
        return SquaredError(
            (origin, ahead) =>
            {
                while (seen < origin)
                {
                    forecaster.Observe(series.Values[seen++]);
                }

                forecaster.Forecast(ahead);
            }
        );
    }

    /// <summary>A filled value is never scored.</summary>
    public double SquaredError(Forecaster forecast)
    {
        var (counts, sum) = (series.Counts, floor);
        for (var origin = Split; origin < counts.Length; origin += stride)
        {
            var ahead = new double[Math.Min(horizon, counts.Length - origin)];
            forecast(origin, ahead);
            for (var h = 0; h < ahead.Length; h++)
            {
                var error = counts[origin + h] - Math.Max(0, ahead[h]);
                sum += double.IsNaN(counts[origin + h]) ? 0 : error * error;
            }
        }

        return double.IsNaN(sum) ? double.PositiveInfinity : sum;
    }
}
