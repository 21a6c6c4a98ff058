using CsCheck;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests;

/// <summary>Hourly counts that break careless estimators. NaN is an outage.</summary>
internal static class AwkwardSeries
{
    public static Dictionary<string, double[]> All { get; } =
        new()
        {
            ["all zeros"] = new double[500],
            ["one non-zero"] = [.. new double[100], 7, .. new double[399]],
            ["three non-zero"] = [1, 1, .. new double[300], 90, .. new double[197]],
            ["no zeros"] = [.. Simulated.Ramp(1, 500).Select(count => count + 3)],
            ["constant"] = [.. Enumerable.Repeat(4.0, 500)],
            ["almost constant"] = [.. Enumerable.Range(0, 500).Select(t => t == 250 ? 101.0 : 100)],
            ["leading outage"] = [.. Outage(300), .. Simulated.Ramp(2, 200)],
            ["trailing outage"] = [.. Simulated.Ramp(3, 200), .. Outage(300)],
            ["every other step"] = [.. Simulated.Ramp(4, 500).Select((count, t) => t % 2 == 0 ? count : double.NaN)],
            ["nothing observed"] = Outage(500),
            ["one value"] = [3],
            ["short"] = Simulated.Ramp(5, 33),
            ["thousands"] = [.. Simulated.Ramp(6, 500).Select((count, t) => (count * 1500) + (t % 13))],
            ["one freak"] = [.. Simulated.Ramp(7, 300), 1e9, .. Simulated.Ramp(8, 199)],
            ["decimals"] = [.. Simulated.Ramp(9, 500).Select(count => count * 0.37)],
            ["rising"] = [.. Enumerable.Range(0, 500).Select(t => (double)t * t)],
        };

    /// <summary>Short series of zeros, outages, small counts and large ones, the same at every call.</summary>
    public static CountSeries[] Random(int number)
    {
        var count = Gen.Frequency(
            (5, Gen.Const(0.0)),
            (2, Gen.Const(double.NaN)),
            (4, Gen.Int[1, 6].Select(n => (double)n)),
            (1, Gen.Int[7, 400].Select(n => (double)n))
        );
        var (series, random) = (count.Array[1, 120], new PCG(1, 20260101));
        return [.. Enumerable.Range(0, number).Select(i => Simulated.Hourly(series.Generate(random, null, out _)))];
    }

    private static double[] Outage(int length) => [.. Enumerable.Repeat(double.NaN, length)];
}
