using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Core.Tests.Models;

internal static class Fits
{
    public static FittedModel Fit(
        this CountSeries series,
        string model,
        params (string Name, string Value)[] options
    ) => TreeModels.Registry.Create(model, options.ToDictionary()).Fit(series);

    public static FittedModel Fit(this double[] counts, string model, params (string Name, string Value)[] options) =>
        Simulated.Hourly(counts).Fit(model, options);

    public static Parameter Parameter(this FittedModel fit, string name) =>
        fit.Parameters.Single(each => each.Name == name);

    public static double Value(this FittedModel fit, string name) => fit.Parameter(name).Value;

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
