using NodaTime;
using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Models;

internal static class ClassicalFits
{
    public static CountSeries Monthly(IEnumerable<double> counts) =>
        new(new TimeGrid(new LocalDateTime(1949, 1, 1, 0, 0), GridInterval.Month), counts.Cast<double?>());

    /// <summary>Reads options such as <c>p=1 q=0</c>.</summary>
    public static (string Name, string Value)[] OptionsOf(string text) =>
        [.. text.Split(' ').Select(each => each.Split('=')).Select(pair => (pair[0], pair[1]))];

    /// <summary>The forecasts that follow some values.</summary>
    public static double[] After(this IPointForecaster forecaster, double[] values, int steps)
    {
        Array.ForEach(values, forecaster.Observe);
        var ahead = new double[steps];
        forecaster.Forecast(ahead);
        return ahead;
    }
}
