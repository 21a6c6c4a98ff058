using MathNet.Numerics.Distributions;
using ServerlessForecast.Cli.Demo;

namespace ServerlessForecast.Benchmarks;

internal static class SimulatedSites
{
    /// <summary>
    /// Writes a file for each site and year: the demo's three kinds of ramp in turn, each with its own draws.
    /// </summary>
    public static void Write(int sites, int years, string folder)
    {
        Directory.CreateDirectory(folder);
        Parallel.For(0, sites * years, i =>
        {
            var (site, back) = Math.DivRem(i, years);
            var ramp = Ramp(site) with { Seed = i + 1, Year = SimulatedRamp.DemoYear - back };
            File.WriteAllText(Path.Combine(folder, $"{ramp.Name}-{ramp.Year}.csv"), ramp.ToCsv());
        });
    }

    /// <summary>Writes the day that follows those years, for all the sites in one file.</summary>
    public static void WriteNextDay(int sites, string path)
    {
        var files = Enumerable
            .Range(0, sites)
            .Select(site => (Ramp(site) with { Seed = -site, Year = SimulatedRamp.DemoYear + 1 }).ToCsv().Split('\n'));
        File.WriteAllLines(path, files.SelectMany((lines, site) => lines[(site == 0 ? 0 : 1)..25]));
    }

    /// <summary>
    /// Writes six hourly covariates for the last of those years. The wind and the rain follow its weather.
    /// </summary>
    public static void WriteWeather(string path)
    {
        var (random, days) = (new Random(1), SimulatedRamp.All[0].Weather());
        string Row(int hour)
        {
            var (time, weather) = (new DateTime(SimulatedRamp.DemoYear, 1, 1).AddHours(hour), days[hour / 24]);
            double Noisy(double mean) => Math.Round(Normal.Sample(random, mean, 2), 1);
            var warmth = Noisy(20 + (6 * Math.Cos(Math.Tau * hour / 8760)) - (4 * Math.Cos(Math.Tau * hour / 24)));
            return FormattableString.Invariant(
                $"{time:s},{Math.Abs(Noisy(15 - (9 * weather)))},{Math.Max(0, Noisy(-4 - (2 * weather)))},{warmth},{Noisy(60)},{Noisy(1013)},{Math.Sin(Math.Tau * hour / 12.42):0.00}"
            );
        }

        File.WriteAllLines(
            path,
            Enumerable.Range(0, 24 * days.Length).Select(Row).Prepend("time,wind,rain,warmth,humidity,pressure,tide")
        );
    }

    private static SimulatedRamp Ramp(int site) =>
        SimulatedRamp.All[site % SimulatedRamp.All.Count] with
        {
            Name = $"simulated-{site:0000}",
        };
}
