using System.Globalization;

namespace ServerlessForecast.Core.Series;

/// <summary>The unit that a series counts in.</summary>
internal static class Resolution
{
    /// <summary>A unit far below the deviation over this would add cost and no precision.</summary>
    private const double FinestShare = 64;

    /// <summary>
    /// 1 for whole numbers, and otherwise the gap between the values that occur. For counts that were multiplied by a
    /// factor, that is the factor.
    /// </summary>
    public static double Of(CountSeries series)
    {
        if (series.Summary.IsWhole)
        {
            return 1;
        }

        double[] values = [.. series.Observed().Append(0).Distinct().Order()];
        double[] gaps = [.. values.Skip(1).Zip(values, (next, value) => next - value).Order()];

        // Where values repeat, their lattice is well filled, and a stray value off it does not count.
        var gap = gaps[2 * values.Length < series.Summary.Observed ? gaps.Length / 4 : 0];
        var unit = Math.Max(
            gap,
            Math.Pow(10, Math.Floor(Math.Log10(Math.Sqrt(series.Summary.Variance) / FinestShare)))
        );

        // Subtraction leaves noise in the last digits.
        return double.Parse(unit.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
