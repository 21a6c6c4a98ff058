using MathNet.Numerics.Distributions;
using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Core.Tests;

/// <summary>Seeded series with planted parameters, drawn straight from each process's definition.</summary>
internal static class Simulated
{
    /// <summary>Hours from midnight on a Monday.</summary>
    public static TimeGrid Hours { get; } = new(new LocalDateTime(2024, 1, 1, 0, 0), GridInterval.Hour);

    /// <summary>NaN is an outage.</summary>
    public static CountSeries Hourly(IEnumerable<double> counts) =>
        new(Hours, counts.Select(count => double.IsNaN(count) ? null : (double?)count));

    /// <param name="isKnown">The hours at which the weather is; all if null.</param>
    public static CountSeries Series(
        this SimulatedWeather weather,
        IEnumerable<double?> counts,
        Func<int, bool>? isKnown = null
    )
    {
        Covariate Of(string name, double[] values) =>
            new(name, values.Select((value, t) => isKnown?.Invoke(t) ?? true ? value : (double?)null));
        return new CountSeries(
            Hours,
            counts,
            null,
            [Of("wind", weather.Wind), Of("rain", weather.Rain), Of("warmth", weather.Warmth)]
        );
    }

    public static double Draw(Random random, double mean, double dispersion = 0)
    {
        var rate = dispersion == 0 ? mean : Gamma.Sample(random, 1 / dispersion, 1 / dispersion) * mean;
        return rate > 0 ? Poisson.Sample(random, rate) : 0;
    }

    public static double Thin(Random random, double probability, double count) =>
        Binomial.Sample(random, probability, (int)count);

    /// <summary>A morning peak, quiet nights and busier weekends.</summary>
    public static double RampMean(int hour) =>
        (0.05 + (3 * Math.Exp(-Math.Pow(((hour % 24) - 8) / 3.0, 2)))) * (hour / 24 % 7 >= 5 ? 2 : 1);

    public static double[] From(int seed, int length, Func<int, double> mean, double dispersion = 0)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(step => Draw(random, mean(step), dispersion))];
    }

    public static double[] Ramp(int seed, int length) => From(seed, length, RampMean, 0.3);

    public static double[] Acp(
        int seed,
        int length,
        double omega,
        double[] alphas,
        double[] betas,
        double dispersion = 0
    )
    {
        var random = new Random(seed);
        var (counts, means) = (new double[length + 200], new double[length + 200]);
        for (var t = 4; t < counts.Length; t++)
        {
            means[t] =
                omega
                + alphas.Select((a, i) => a * counts[t - 1 - i]).Sum()
                + betas.Select((b, i) => b * means[t - 1 - i]).Sum();
            counts[t] = Draw(random, means[t], dispersion);
        }

        return counts[200..];
    }

    public static double[] Inar(int seed, int length, double lambda, params double[] alphas)
    {
        var random = new Random(seed);
        var counts = new double[length + 200];
        for (var t = 4; t < counts.Length; t++)
        {
            counts[t] = Draw(random, lambda) + alphas.Select((a, i) => Thin(random, a, counts[t - 1 - i])).Sum();
        }

        return counts[200..];
    }

    public static double[] Inma(int seed, int length, double lambda, double dispersion, params double[] thetas)
    {
        var random = new Random(seed);
        double[] arrivals = [.. Enumerable.Range(0, length + 4).Select(_ => Draw(random, lambda, dispersion))];
        return
        [
            .. Enumerable
                .Range(4, length)
                .Select(t => arrivals[t] + thetas.Select((theta, i) => Thin(random, theta, arrivals[t - 1 - i])).Sum()),
        ];
    }

    /// <summary>Hides the last 40% of every 250 steps, and every 37th step.</summary>
    public static double[] WithOutages(double[] counts) =>
        [.. counts.Select((count, t) => t % 250 >= 150 || t % 37 == 36 ? double.NaN : count)];
}
