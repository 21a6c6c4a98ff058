using System.Globalization;
using System.Text;
using MathNet.Numerics.Distributions;

namespace ServerlessForecast.Testing;

/// <summary>
/// Hourly weather from Monday 1 January 2024, and a ramp that obeys it: a wind above 20 keeps four boats in five at
/// home, and any rain three in five. The warmth follows the ramp's season, and has no effect of its own.
/// </summary>
public sealed class SimulatedWeather
{
    public const double Threshold = 20;

    private readonly int seed;

    public SimulatedWeather(int seed, int days)
    {
        (this.seed, Wind, Rain, Warmth) = (seed, new double[24 * days], new double[24 * days], new double[24 * days]);
        var (random, spell, gust, warm, isWet) = (new Random(seed), 0.0, 0.0, 0.0, false);
        for (var t = 0; t < Wind.Length; t++)
        {
            if (t % 24 == 0)
            {
                (spell, warm) = (Normal.Sample(random, 0.5 * spell, 0.35), Normal.Sample(random, 0.7 * warm, 1.5));
            }

            (gust, isWet) = (Normal.Sample(random, 0.9 * gust, 0.08), random.NextDouble() < (isWet ? 0.85 : 0.012));
            Wind[t] = Math.Round(13 * Math.Exp(spell + gust), 1);
            Rain[t] = isWet ? Math.Round(0.1 + Exponential.Sample(random, 0.6), 1) : 0;
            Warmth[t] = Math.Round(16 + (8 * Season(t)) + (3 * Math.Sin(Math.Tau * (t - 9) / 24)) + warm, 1);
        }
    }

    public double[] Wind { get; }

    public double[] Rain { get; }

    public double[] Warmth { get; }

    /// <summary>About 100 boats on a calm, dry weekday, with a peak before noon.</summary>
    public static double CalmMean(int t) =>
        17
        * (0.004 + Math.Exp(-0.5 * Math.Pow(((t % 24) - 11) / 2.3, 2)))
        * Math.Exp(0.4 * Season(t))
        * (t / 24 % 7 > 4 ? 1.6 : 1);

    public double Mean(int t) => CalmMean(t) * (Wind[t] > Threshold ? 0.2 : 1) * (Rain[t] > 0 ? 0.4 : 1);

    /// <summary>Sets the wind of some days, and keeps them dry.</summary>
    public SimulatedWeather With(int firstDay, int days, double wind)
    {
        Wind.AsSpan(24 * firstDay, 24 * days).Fill(wind);
        Rain.AsSpan(24 * firstDay, 24 * days).Clear();
        return this;
    }

    /// <summary>Poisson counts, with a random factor for each day.</summary>
    /// <param name="mean">In place of <see cref="Mean"/>.</param>
    public double?[] Counts(Func<int, double>? mean = null)
    {
        var (random, day, counts) = (new Random(~seed), 1.0, new double?[Wind.Length]);
        for (var t = 0; t < counts.Length; t++)
        {
            day = t % 24 == 0 ? LogNormal.Sample(random, -0.02, 0.2) : day;
            counts[t] = Poisson.Sample(random, day * (mean ?? Mean)(t));
        }

        return counts;
    }

    public string CountsCsv(int days)
    {
        var counts = Counts();
        return Csv("count", 24 * days, t => $"{counts[t]}");
    }

    public string WeatherCsv(int days) =>
        Csv("wind,rain,warmth", 24 * days, t => FormattableString.Invariant($"{Wind[t]},{Rain[t]},{Warmth[t]}"));

    private static double Season(int t) => Math.Cos(Math.Tau * ((t / 24) - 200) / 365.25);

    private static string Csv(string header, int hours, Func<int, string> cells)
    {
        var csv = new StringBuilder($"timestamp,{header}\n");
        for (var t = 0; t < hours; t++)
        {
            csv.Append(
                CultureInfo.InvariantCulture,
                $"{new DateTime(2024, 1, 1).AddHours(t):yyyy-MM-dd'T'HH:mm},{cells(t)}\n"
            );
        }

        return csv.ToString();
    }
}
