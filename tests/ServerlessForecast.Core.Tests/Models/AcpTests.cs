using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Models.Counts;
using ServerlessForecast.Core.Tests.Reference;

namespace ServerlessForecast.Core.Tests.Models;

public class AcpTests
{
    public static TheoryData<string> TscountCases => ReferenceCase.Ids("tsglm_identity");

    public static TheoryData<string> AcpCases => ReferenceCase.Ids("acp");

    [Theory]
    [MemberData(nameof(TscountCases))]
    public void AtTscountsCoefficients_LikelihoodAndForecastsAgree(string id)
    {
        var reference = ReferenceCase.Load("tsglm_identity", id);
        var (p, q, coefficients) = (id[^3] - '0', id[^1] - '0', reference.Numbers("coefficients"));
        var dispersion = double.IsNaN(reference.Number("size")) ? 0 : 1 / reference.Number("size");
        var recursion = new AcpRecursion(reference.Series, p, q);

        var fit = new AcpFit(
            reference.Series,
            p,
            coefficients,
            dispersion,
            recursion.LogLikelihood(coefficients, dispersion)
        );

        var fitted = reference.Numbers("fitted");
        Assert.Equal(reference.Number("logLik"), fit.Likelihood.LogLikelihood, 1e-8);
        Assert.Equal(reference.Number("AIC"), fit.Likelihood.Aic, 1e-7);
        Assert.Equal(reference.Number("BIC"), fit.Likelihood.Bic, 1e-7);
        Fits.AssertClose(fitted, fit.Predict(reference.Series, 0).Take(fitted.Length).Select(each => each.Mean), 1e-9);
        Fits.AssertClose(reference.Numbers("forecast12"), fit.Forecast(12).Select(each => each.Mean), 1e-9);
    }

    [Theory]
    [MemberData(nameof(TscountCases))]
    public void Optimum_IsAtLeastAsHighAsTscounts(string id)
    {
        var reference = ReferenceCase.Load("tsglm_identity", id);
        var isPoisson = double.IsNaN(reference.Number("size"));

        var fit = reference.Series.Fit($"acp-{id[^3]}-{id[^1]}", ("distribution", isPoisson ? "poisson" : "auto"));

        Assert.True(fit.Likelihood!.LogLikelihood >= reference.Number("logLik"));
        Assert.Equal(isPoisson, fit.Value("dispersion") == 0);
        if (isPoisson)
        {
            Assert.Equal(reference["independent_optimum"].Number("poisson_logLik"), fit.Likelihood.LogLikelihood, 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(AcpCases))]
    public void WithTheAcpPackagesStartUp_LikelihoodAndOptimumAgree(string id)
    {
        var reference = ReferenceCase.Load("acp", id);
        var (series, p, q) = (reference.Series, id[^3] - '0', id[^1] - '0');
        var recursion = new AcpRecursion(series, p, q, startsAtSampleMean: true);

        var optimum = Acp.Estimate(series, recursion, Acp.Guess(series, p, q));

        Assert.Equal(reference.Number("logLik"), recursion.LogLikelihood(reference.Numbers("coefficients"), 0), 1e-8);
        Assert.InRange(optimum.Likelihood.LogLikelihood - reference.Number("logLik"), -1e-6, 1e-4);
    }

    [Fact]
    public void Gradient_ThroughOutages_MatchesDifferences()
    {
        var recursion = new AcpRecursion(Simulated.Hourly(Simulated.WithOutages(Simulated.Ramp(1, 600))), 3, 2);
        double[] point = [0.2, 0.3, 0.1, 0.05, 0.15, 0.1];
        double Moved(int moved, double by) =>
            recursion.LogLikelihood([.. point.Select((value, i) => i == moved ? value + by : value)], 0);

        Fits.AssertClose(
            point.Select((_, i) => (Moved(i, 1e-6) - Moved(i, -1e-6)) / 2e-6),
            recursion.Expand(point).Gradient,
            1e-5
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void Search_ThroughOutages_RecoversOrderAndParameters(double dispersion)
    {
        var fit = Simulated.WithOutages(Simulated.Acp(2, 20_000, 0.4, [0.3], [0.5], dispersion)).Fit("acp");

        Assert.Equal((1, 1), (fit.Value("p"), fit.Value("q")));
        Assert.Equal(0.4, fit.Value("omega"), 0.08);
        Assert.Equal(0.3, fit.Value("alpha_1"), 0.03);
        Assert.Equal(0.5, fit.Value("beta_1"), 0.05);
        Assert.Equal(dispersion, fit.Value("dispersion"), 0.05);
    }

    [Fact]
    public void Search_FindsALoneDistantLag()
    {
        var fit = Simulated.Acp(3, 5000, 1, [0, 0, 0, 0.5], []).Fit("acp");

        Assert.Equal((4, 0), (fit.Value("p"), fit.Value("q")));
        Assert.Equal(0.5, fit.Value("alpha_4"), 0.05);
    }

    [Theory]
    [InlineData("omega")]
    [InlineData("alpha_1")]
    [InlineData("beta_1")]
    [InlineData("dispersion")]
    public void StandardErrors_MatchTheSpreadOfRepeatedFits(string name)
    {
        var estimates = Enumerable
            .Range(0, 150)
            .Select(seed => Simulated.Acp(seed, 1500, 0.6, [0.35], [0.4], 0.3).Fit("acp-1-1").Parameter(name))
            .ToList();

        var ratio =
            estimates.Average(each => each.StandardError!.Value)
            / estimates.Select(each => each.Value).StandardDeviation();

        Assert.InRange(ratio, 0.85, 1.15);
    }

    [Fact]
    public void DistantForecast_HasTheStationaryMoments()
    {
        var history = Simulated.Hourly(Simulated.Ramp(4, 500));

        var distant = new AcpFit(history, 1, [0.5, 0.3, 0.45], 0, 0).Forecast(200)[^1];

        // Heinen (2003): the variance is μ (1 − (α + β)² + α²) / (1 − (α + β)²).
        Assert.Equal(2, distant.Mean, 1e-9);
        Assert.Equal(2 * (1 - 0.5625 + 0.09) / (1 - 0.5625), distant.Variance, 1e-7);
    }

    [Fact]
    public void ExplosiveCounts_StillGiveAStationaryFit()
    {
        var fit = Enumerable.Range(0, 200).Select(t => Math.Round(Math.Pow(1.04, t))).ToArray().Fit("acp-1-1");

        Assert.InRange(fit.Value("alpha_1") + fit.Value("beta_1"), 0.9, 1 - 9e-7);
    }
}
