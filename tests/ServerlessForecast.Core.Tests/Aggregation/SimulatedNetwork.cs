using MathNet.Numerics.Distributions;
using NodaTime;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Aggregation;

/// <summary>Two years of days at sites that share their season and weather, and have drifts of their own.</summary>
internal sealed class SimulatedNetwork
{
    public const int Days = 730;

    /// <param name="sitesPerCamera">So many sites have the same outages, which hide about 30% of their days.</param>
    public SimulatedNetwork(int seed, int sites, int sitesPerCamera)
    {
        var random = Seeds.For("network", $"{seed}");
        double[] Autoregression(double persistence, double deviation)
        {
            var (value, shock) = (
                Normal.Sample(random, 0, deviation),
                deviation * Math.Sqrt(1 - (persistence * persistence))
            );
            return
            [
                .. Enumerable
                    .Range(0, Days)
                    .Select(_ => value = (persistence * value) + Normal.Sample(random, 0, shock)),
            ];
        }

        var (weather, spells) = (Autoregression(0.5, 0.35), Autoregression(0.95, 0.15));
        double[] Site()
        {
            var (level, own, drift) = (
                20 * LogNormal.Sample(random, 0, 0.6),
                Autoregression(0, 0.15),
                Autoregression(0.95, 0.07)
            );
            double Mean(int d) =>
                level
                * (d % 7 < 2 ? 1.8 : 1)
                * Math.Exp(weather[d] + spells[d] + own[d] + drift[d] + (0.4 * Math.Cos(d * Math.Tau / 365)));
            return [.. Enumerable.Range(0, Days).Select(d => (double)Poisson.Sample(random, Mean(d)))];
        }

        HashSet<int> Outages()
        {
            var hidden = new HashSet<int>();
            while (hidden.Count < 0.3 * Days)
            {
                var length = (int)Math.Exp(random.NextDouble() * Math.Log(60));
                hidden.UnionWith(Enumerable.Range(random.Next(Days - length), length));
            }

            return hidden;
        }

        Truth = [.. Enumerable.Range(0, sites).Select(_ => Site())];
        var grid = new TimeGrid(new LocalDateTime(2022, 1, 1, 0, 0), GridInterval.Day);
        Sites =
        [
            .. from camera in Truth.Chunk(sitesPerCamera)
            let hidden = Outages()
            from counts in camera
            select new CountSeries(grid, counts.Select((count, d) => hidden.Contains(d) ? null : (double?)count)),
        ];
    }

    public double[][] Truth { get; }

    public CountSeries[] Sites { get; }

    /// <param name="year">0 or 1.</param>
    public double Total(int year) => Truth.Sum(site => site.Skip(365 * year).Take(365).Sum());
}
