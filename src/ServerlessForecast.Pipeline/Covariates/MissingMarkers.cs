using System.Globalization;

namespace ServerlessForecast.Pipeline.Covariates;

/// <summary>Finds numbers such as -999 that stand for a missing value.</summary>
internal static class MissingMarkers
{
    /// <summary>No measurement is as large. Gridded weather data fill their gaps with 1e20 or 9.97e36.</summary>
    private const double Huge = 1e15;

    /// <summary>Those of a column's values that look like a marker and lie far from the rest.</summary>
    public static HashSet<double> Among(IEnumerable<double> values)
    {
        var suspects = values.Distinct().ToLookup(LooksLikeOne);
        var (low, high) = (suspects[false].Min(value => (double?)value), suspects[false].Max(value => (double?)value));
        var markers = new HashSet<double>();
        foreach (var value in suspects[true].OrderBy(Math.Abs))
        {
            if (IsApart(value, low, high))
            {
                markers.Add(value);
            }
            else
            {
                (low, high) = (Math.Min(low ?? value, value), Math.Max(high ?? value, value));
            }
        }

        return markers;
    }

    /// <summary>
    /// By ratio and not by spread, since a pressure of 999 is real among values of 1010 to 1015. Humidity, rain and
    /// bearings do reach 99, so that must stand further off.
    /// </summary>
    private static bool IsApart(double value, double? low, double? high) =>
        Math.Abs(value) > Huge
        || (
            value < 0 ? low is null || value < 2 * low
            : high is null ? value > 1100
            : value > (value < 100 ? 4 : 2) * high
        );

    private static bool LooksLikeOne(double value) =>
        Math.Abs(value) is > Huge or 7777 or 8888 or 32767 or 32768 or 65535
        || value is -888 or -999.25 or -9998
        || (
            Math.Abs(value) >= 99
            && Math.Abs(value).ToString(CultureInfo.InvariantCulture).All(each => each is '9' or '.')
        );
}
