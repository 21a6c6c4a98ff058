using ServerlessForecast.Core.Models.Intermittent;
using ServerlessForecast.Core.Tests.Reference;

namespace ServerlessForecast.Core.Tests.Models;

public class CrostonTests
{
    public static TheoryData<string> SmoothedCases =>
        [.. ReferenceCase.Ids("intermittent").Where(row => !row.Data.Contains("forecast", StringComparison.Ordinal))];

    public static TheoryData<string> FixedCases =>
        [.. ReferenceCase.Ids("intermittent", "naive"), .. ReferenceCase.Ids("intermittent", "forecast")];

    public static TheoryData<string> OptimisedCases => ReferenceCase.Ids("intermittent", "defaults");

    [Theory]
    [MemberData(nameof(SmoothedCases))]
    public void AtTsintermittentsParameters_RatesAgree(string id)
    {
        var reference = ReferenceCase.Load("intermittent", id);
        double[] expected = [.. reference.Numbers("fitted"), reference.Number("forecast")];
        var rates = new double[expected.Length];

        TheirSmoother(id, reference).Rates(reference.Series.Extend(1).Values, rates);

        var unfitted = expected.Count(double.IsNaN);
        Fits.AssertClose(expected[unfitted..], rates[unfitted..], 1e-10);
    }

    [Theory]
    [MemberData(nameof(FixedCases))]
    public void WithAFixedWeight_ForecastsAgreeWithR(string id)
    {
        var reference = ReferenceCase.Load("intermittent", id);

        var forecasts = reference.Series.Fit(ModelOf(id), ("alpha", "0.1")).Forecast(3);

        Assert.All(forecasts, each => Assert.Equal(reference.Number("forecast"), each.Mean, 1e-10));
    }

    [Theory]
    [MemberData(nameof(OptimisedCases))]
    public void Optimum_CostsNoMoreThanTsintermittents(string id)
    {
        var reference = ReferenceCase.Load("intermittent", id);
        var (cost, theirs) = (new RateCost(reference.Series.Observed()), TheirSmoother(id, reference));

        var fit = reference.Series.Fit(ModelOf(id));

        var ours = new CrostonSmoother(
            theirs.Variant,
            fit.Value("alpha_size"),
            fit.Value("alpha_gap"),
            fit.Value("start_size"),
            fit.Value("start_gap")
        );
        Assert.InRange(cost.Of(ours), 0, cost.Of(theirs) + 1e-6);
    }

    [Fact]
    public void AnOutage_DoesNotLengthenAGap()
    {
        double[] counts = [0, 4, 0, 4, 0, .. Enumerable.Repeat(double.NaN, 50), 4];

        Assert.Equal(2, counts.Fit("croston", ("alpha", "0.5")).Forecast(1)[0].Mean);
    }

    private static string ModelOf(string id) => id.Contains("sba", StringComparison.Ordinal) ? "sba" : "croston";

    private static CrostonSmoother TheirSmoother(string id, ReferenceCase reference)
    {
        var (weights, initial) = (reference.Numbers("weights"), reference.Numbers("initial"));
        var variant = ModelOf(id) == "sba" ? CrostonVariant.Sba : CrostonVariant.Plain;
        return new CrostonSmoother(variant, weights[0], weights[1], initial[0], initial[1]);
    }
}
