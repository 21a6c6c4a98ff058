using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests;

/// <summary>A wrong argument to the library throws, and never gives a plausible number.</summary>
public class BadArgumentTests
{
    private static readonly CountDistribution Poisson = CountDistribution.FromMoments(3, 3);
    private static readonly CountSeries Counts = Simulated.Hourly(Simulated.WithOutages(Simulated.Ramp(1, 400)));

    private static readonly Dictionary<string, Func<object?>> Calls = new()
    {
        ["a percentage"] = () => Poisson.Quantile(95),
        ["a negative level"] = () => Poisson.Quantile(-0.05),
        ["a level of NaN"] = () => Poisson.Quantile(double.NaN),
        ["the chance of NaN"] = () => Poisson.Cdf(double.NaN),
        ["the score of NaN"] = () => Poisson.RankedProbabilityScore(double.NaN),
        ["the score of a negative count"] = () => Poisson.RankedProbabilityScore(-1),
        ["a sample with NaN"] = () => CountDistribution.Empirical([1, double.NaN]),
        ["an empty mixture"] = () => CountDistribution.Mixture([]),
        ["a negative weight"] = () => CountDistribution.Mixture([(Poisson, 2), (Poisson, -1)]),
        ["a negative extension"] = () => Counts.Extend(-1),
        ["more steps than there are"] = () => Counts.Take(401),
        ["an outage past the end"] = () => Counts.Without([new Stretch(390, 410)]),
        ["no folds"] = () => new CrossValidation(Mean, Counts, new Scheme([6], 0, 10)).Run(6),
        ["no step between folds"] = () => new CrossValidation(Mean, Counts, new Scheme([6], 2, 0)).Run(6),
        ["no horizons"] = () => new ModelChoice().Forecast(Counts, new Scheme([], 2, 10)),
        ["a negative horizon"] = () => new ModelChoice().Forecast(Counts, new Scheme([-6], 2, 10)),
        ["a thirteenth month"] = () => FilledSeries.Of(Counts, new FillOptions { YearStart = 13 }),
        ["negative imputations"] = () => FilledSeries.Of(Counts, new FillOptions { Imputations = -1 }),
        ["lags past the end"] = () => Correlogram.Of(Counts, 400),
        ["an interval of 95%"] = () => new Calibration(new double[Calibration.Bins], 1).Within(95),
    };

    public static TheoryData<string> Cases => [.. Calls.Keys];

    private static IForecastModel Mean => ModelCatalog.Create("mean");

    [Theory]
    [MemberData(nameof(Cases))]
    public void ItThrows(string call) => Assert.ThrowsAny<ArgumentException>(Calls[call]);

    [Fact]
    public void NoModel_ForecastsANegativeNumberOfSteps() => Assert.All(ModelCatalog.Families, family =>
        {
            var fit = GuardedFit.Of(ModelCatalog.Create(family.Name), Counts).Model;
            Assert.ThrowsAny<ArgumentException>(() => fit.Forecast(-1));
        });
}
