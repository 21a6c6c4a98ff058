using System.Numerics.Tensors;
using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Options;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>
/// Takes the seasons out by STL, forecasts the rest by another method, and adds the last cycle of each season back.
/// </summary>
internal sealed class SeasonalAdjustment(ModelOptions options, IClassicalMethod method) : IClassicalMethod
{
    // In cycles: the seasonal windows of MSTL, which widen for each longer season.
    private const int FirstWindow = 11;
    private const int WindowStep = 4;

    private readonly int? period = options.Whole("period", 2, 100_000);
    private readonly int? window = options.Whole("window", 7, 9_999);
    private readonly OutlierRule outliers = options.Choice("outliers", OutlierRule.Keep);

    public IClassicalEstimate Estimate(Observations data)
    {
        Stl[] decompositions =
        [
            .. data.PeriodsSeen(cycles: 2, period)
                .Select(
                    (each, i) =>
                        new Stl(each, (window ?? (FirstWindow + (WindowStep * i))) | 1)
                        {
                            IsRobust = outliers == OutlierRule.Resist,
                        }
                ),
        ];
        if (decompositions.Length == 0)
        {
            throw new UnsuitableHistoryException("fewer than 2 seasons were observed");
        }

        var (seasonals, adjusted) = (Stl.Seasonals(data.Values, decompositions), (double[])data.Values.Clone());
        foreach (var seasonal in seasonals)
        {
            TensorPrimitives.Subtract(adjusted, seasonal, adjusted);
        }

        // A value's weight in its own seasonal term is the tricube's peak, 70/81 over half the window, or in a short
        // series one over the number of cycles.
        var freedom = decompositions.Sum(each => Math.Max(each.Period, data.Observed * 70.0 / 81 / (each.Window / 2)));
        var rest = method.Estimate(new Observations(adjusted, data.Gaps, []));
        return new Estimated(decompositions, seasonals, rest, freedom + rest.Freedom);
    }

    private sealed record Estimated(Stl[] Decompositions, double[][] Seasonals, IClassicalEstimate Rest, double Freedom)
        : IClassicalEstimate
    {
        public IReadOnlyList<Parameter> Parameters =>
            [.. Decompositions.Select((each, i) => new Parameter($"period_{i + 1}", each.Period)), .. Rest.Parameters];

        public Likelihood? Likelihood => null;

        public int Warmup => Rest.Warmup;

        public IPointForecaster Start() => new Pass(this, Rest.Start());

        public double SeasonAt(int step)
        {
            var sum = 0.0;
            for (var i = 0; i < Seasonals.Length; i++)
            {
                var (length, cycle) = (Seasonals[i].Length, Decompositions[i].Period);
                sum += Seasonals[i][step < length ? step : length - cycle + ((step - length) % cycle)];
            }

            return sum;
        }
    }

    private sealed class Pass(Estimated estimate, IPointForecaster rest) : IPointForecaster
    {
        private int step;

        public void Observe(double value) => rest.Observe(value - estimate.SeasonAt(step++));

        public void Forecast(Span<double> ahead)
        {
            rest.Forecast(ahead);
            for (var h = 0; h < ahead.Length; h++)
            {
                ahead[h] += estimate.SeasonAt(step + h);
            }
        }
    }
}
