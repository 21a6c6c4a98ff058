using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Intermittent;

/// <summary>
/// Croston's method and its bias-corrected form. The method has no likelihood, so the forecast rate gets a negative
/// binomial spread from the method's own errors.
/// </summary>
internal sealed class Croston(CrostonVariant variant, ModelOptions options) : IForecastModel
{
    private readonly double? fixedWeight = options.Number("alpha", 0, 1);

    public FittedModel Fit(CountSeries history)
    {
        var counts = history.Observed();
        int[] times = [.. Enumerable.Range(1, counts.Length).Where(t => counts[t - 1] > 0)];
        if (times.Length < 2)
        {
            throw new UnsuitableHistoryException("fewer than 2 counts are above zero");
        }

        var smoother = fixedWeight is { } weight
            ? new CrostonSmoother(variant, weight, weight, counts[times[0] - 1], times[0])
            : Optimise(counts, times);
        var rates = new double[counts.Length];
        smoother.Rates(counts, rates);
        return new Fitted(history, smoother, Dispersion.ByMoments(counts.AsSpan(times[0]), rates.AsSpan(times[0])));
    }

    /// <summary>Searches both weights and both starting values.</summary>
    /// <param name="times">The steps with a non-zero count, numbered from 1.</param>
    private CrostonSmoother Optimise(double[] counts, int[] times)
    {
        CrostonSmoother At(double[] point) => new(variant, point[0], point[1], point[2], point[3]);
        var cost = new RateCost(counts);
        var longestGap = times.Select((time, i) => time - (i == 0 ? 0 : times[i - 1])).Max();
        var meanSize = Math.Min(counts.Max(), counts.Sum() / times.Length);
        return At(
            BoxSearch.Minimise(
                point => cost.Of(At(point)),
                start: [0.05, 0.05, meanSize, (double)times[^1] / times.Length],
                lower: [0, 0, 0, 1],
                upper: [1, 1, counts.Max(), longestGap],
                tolerance: 1e-7,
                maxEvaluations: 1000
            )
        );
    }

    private sealed class Fitted(CountSeries history, CrostonSmoother smoother, double dispersion) : FittedModel(history)
    {
        public override IReadOnlyList<Parameter> Parameters =>
            [
                new("alpha_size", smoother.SizeWeight),
                new("alpha_gap", smoother.GapWeight),
                new("start_size", smoother.StartSize),
                new("start_gap", smoother.StartGap),
                new("dispersion", dispersion),
            ];

        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
        {
            var rates = new double[series.Length];
            smoother.Rates(series.Values, rates);
            return Dispersion.Around(rates.AsSpan(first), dispersion);
        }
    }
}
