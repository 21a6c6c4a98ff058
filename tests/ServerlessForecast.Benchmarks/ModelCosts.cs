using System.Diagnostics;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Benchmarks;

/// <summary>A quick timing of every model, where <see cref="FitBenchmarks"/> times a few with care.</summary>
internal static class ModelCosts
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Prints the milliseconds of one fit and 168 forecasts, as a mean over the sites of a file. Each stands alone, so
    /// a model that pools sites is left out.
    /// </summary>
    public static void Print(string path, TextWriter output)
    {
        CountSeries[] sites =
        [
            .. File.ReadLines(path)
                .Skip(1)
                .Select(line => line.Split(',')[0])
                .Distinct()
                .Select(site => BenchmarkYear.Read(path, site).ToSeries()),
        ];
        foreach (
            var name in TreeModels
                .Registry.Families.Where(family => family.Partners != PartnerUse.Pooling)
                .Select(family => family.Name)
        )
        {
            var (model, warming) = (TreeModels.Registry.Create(name), Stopwatch.StartNew());
            double Time()
            {
                var watch = Stopwatch.StartNew();

                // Distributions may be tabulated only when they are read.
                Array.ForEach(sites, site => _ = model.Fit(site).Forecast(168).Sum(each => each.Quantile(0.95)));
                return watch.Elapsed.TotalMilliseconds / sites.Length;
            }

            while (warming.Elapsed < WarmUp)
            {
                Time();
            }

            output.WriteLine(FormattableString.Invariant($"{name} {Math.Min(Time(), Time()):0.0}"));
        }
    }
}
