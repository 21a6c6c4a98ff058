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
    ) => Create(model, options).Fit(series);

    /// <summary>
    /// A model that pools other sites gets one, so that the contract tests reach more than its refusal.
    /// </summary>
    public static IForecastModel Create(string name, params (string Name, string Value)[] options)
    {
        var model = TreeModels.Registry.Create(name, options.ToDictionary());
        return TreeModels.Registry.FamilyOf(name).Partners == PartnerUse.Pooling ? new BesideASteadySite(model) : model;
    }

    public static FittedModel Fit(this double[] counts, string model, params (string Name, string Value)[] options) =>
        Simulated.Hourly(counts).Fit(model, options);

    public static Parameter Parameter(this FittedModel fit, string name) =>
        fit.Parameters.Single(each => each.Name == name);

    public static double Value(this FittedModel fit, string name) => fit.Parameter(name).Value;

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    private sealed class BesideASteadySite(IForecastModel model) : IForecastModel
    {
        public FittedModel Fit(CountSeries history)
        {
            var earlier = 2 * history.Grid.Interval.Season;
            var counts = Simulated.From(1, earlier + history.Length, _ => 50).Select(count => (double?)count);
            return model.Fit(
                history.WithPartners([("steady", new CountSeries(history.Grid.StartingAt(-earlier), counts))])
            );
        }
    }
}
