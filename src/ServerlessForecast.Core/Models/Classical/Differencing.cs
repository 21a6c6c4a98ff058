using System.Numerics.Tensors;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>Tests of whether a series should be differenced.</summary>
internal static class Differencing
{
    /// <summary>At 5%, for a steady level, from the cited paper.</summary>
    private const double KpssCriticalValue = 0.463;

    /// <summary>
    /// The share of the variance about the trend that calls for a seasonal difference, as in R's forecast.
    /// </summary>
    private const double LeastSeasonalStrength = 0.64;

    /// <summary>In cycles, as for the first season of <see cref="SeasonalAdjustment"/>.</summary>
    private const int SeasonalWindow = 11;

    /// <summary>
    /// Whether the KPSS test rejects a steady level at 5% (Kwiatkowski, Phillips, Schmidt and Shin 1992).
    /// </summary>
    public static bool RejectsStationarity(double[] values)
    {
        var (n, centred) = (values.Length, new double[values.Length]);
        TensorPrimitives.Subtract(values, values.Average(), centred);
        var (lags, longRun) = ((int)(3 * Math.Sqrt(n) / 13), TensorPrimitives.SumOfSquares<double>(centred));
        for (var lag = 1; lag <= lags; lag++)
        {
            var products = TensorPrimitives.Dot<double>(centred.AsSpan(lag), centred.AsSpan(0, n - lag));
            longRun += 2 * (1 - (lag / (lags + 1.0))) * products;
        }

        var (sum, squares) = (0.0, 0.0);
        foreach (var value in centred)
        {
            sum += value;
            squares += sum * sum;
        }

        var isConstant = longRun <= 1e-20 * TensorPrimitives.SumOfSquares<double>(values);
        return !isConstant && squares > KpssCriticalValue * n * longRun;
    }

    /// <summary>Whether STL's season explains enough of the variance about its trend.</summary>
    public static bool IsStronglySeasonal(double[] values, int period)
    {
        var (seasonal, rest) = new Stl(period, SeasonalWindow).Decompose(values);
        TensorPrimitives.Subtract(values, rest, rest);
        var aboutTrend = TensorPrimitives.StdDev<double>(rest);
        TensorPrimitives.Subtract(rest, seasonal, rest);
        return TensorPrimitives.StdDev<double>(rest) < Math.Sqrt(1 - LeastSeasonalStrength) * aboutTrend;
    }
}
