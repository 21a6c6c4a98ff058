using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Counts;
using ServerlessForecast.Core.Tests.Reference;

namespace ServerlessForecast.Core.Tests.Models;

public class InarTests
{
    public static TheoryData<string> Cases => ReferenceCase.Ids("inar");

    [Theory]
    [MemberData(nameof(Cases))]
    public void LikelihoodAndOptimum_AgreeWithSpInar(string id)
    {
        var reference = ReferenceCase.Load("inar", id);
        var (order, theirs, optimum) = (
            id[^1] - '0',
            reference.Numbers("coefficients"),
            reference["independent_optimum"]
        );

        var atTheirs = new InarSample(reference.Series, order).Expand([theirs[^1], .. theirs[..^1]]).Value;
        var fit = reference.Series.Fit($"inar-{order}");

        Assert.Equal(reference.Number("logLik"), atTheirs, 1e-7);
        Assert.True(fit.Likelihood!.LogLikelihood >= reference.Number("logLik"));
        Assert.Equal(optimum.Number("AIC"), fit.Likelihood.Aic, 1e-6);
        Assert.Equal(optimum.Number("BIC"), fit.Likelihood.Bic, 1e-6);
        Fits.AssertClose(optimum.Numbers("forecast12"), fit.Forecast(12).Select(each => each.Mean), 1e-4);
    }

    [Theory]
    [InlineData(0, 3, 2, 0.7, 0.4, 0.2)]
    [InlineData(1, 0, 0, 0.7, 0.4, 0.2)]
    [InlineData(25, 1, 0, 0.05, 0.6, 0)]
    [InlineData(2, 40, 35, 3, 0.5, 0.45)]
    [InlineData(30, 30, 0, 0.001, 0.999, 0.0005)]
    [InlineData(1400, 1500, 1200, 300, 0.5, 0.3)]
    [InlineData(1900, 1500, 1200, 300, 0.5, 0.3)]
    public void Transition_MatchesThePlainConvolution(int count, int x1, int x2, double lambda, double a1, double a2)
    {
        double[] arrivals = [.. Enumerable.Range(0, count + 1).Select(k => Poisson.PMF(lambda, k))];
        double[] second = [.. Enumerable.Range(0, count + 1).Select(k => Binomial.PMF(a2, x2, k))];
        var plain = Enumerable
            .Range(0, count + 1)
            .Sum(i =>
                Binomial.PMF(a1, x1, i)
                * Enumerable.Range(0, count - i + 1).Sum(j => second[j] * arrivals[count - i - j])
            );

        Assert.Equal(Math.Log(plain), new InarTransition(2).LogProbability(count, [x1, x2], [lambda, a1, a2]), 1e-8);
    }

    [Fact]
    public void Derivatives_MatchDifferences()
    {
        var sample = new InarSample(Simulated.Hourly(Simulated.Ramp(1, 400)), 3);
        double[] point = [0.4, 0.3, 0.2, 0.1];

        var at = sample.Expand(point);

        for (var moved = 0; moved < point.Length; moved++)
        {
            var above = sample.Expand([.. point.Select((value, i) => i == moved ? value + 1e-5 : value)]);
            var below = sample.Expand([.. point.Select((value, i) => i == moved ? value - 1e-5 : value)]);
            Assert.Equal((above.Value - below.Value) / 2e-5, at.Gradient[moved], 1e-4);
            Fits.AssertClose(
                point.Select((_, i) => (below.Gradient[i] - above.Gradient[i]) / 2e-5),
                point.Select((_, i) => at.Information[moved, i]),
                1e-3
            );
        }
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(1000)]
    public void Search_ThroughOutages_RecoversOrderAndParameters(double lambda)
    {
        var fit = Simulated.WithOutages(Simulated.Inar(5, 6000, lambda, 0.4, 0.25)).Fit("inar");

        Assert.Equal(2, fit.Value("p"));
        Assert.Equal(0.4, fit.Value("alpha_1"), 0.04);
        Assert.Equal(0.25, fit.Value("alpha_2"), 0.04);
        Assert.Equal(1, fit.Value("lambda") / lambda, 0.12);
    }

    [Fact]
    public void StandardError_MatchesTheSpreadOfRepeatedFits()
    {
        var estimates = Enumerable
            .Range(0, 200)
            .Select(seed => Simulated.Inar(seed, 500, 1, 0.5).Fit("inar-1").Parameter("alpha_1"))
            .ToList();

        var ratio =
            estimates.Average(each => each.StandardError!.Value)
            / estimates.Select(each => each.Value).StandardDeviation();

        Assert.InRange(ratio, 0.85, 1.15);
    }

    [Fact]
    public void Forecast_OfOrderOne_HasTheClosedFormMoments()
    {
        var fit = ((double[])[.. Simulated.Inar(6, 500, 1, 0.6), 9]).Fit("inar-1");
        var (alpha, lambda) = (fit.Value("alpha_1"), fit.Value("lambda"));

        var third = fit.Forecast(3)[^1];

        // Three steps on, the count is Binomial(9, α³) plus a Poisson (Freeland and McCabe 2004).
        var survival = Math.Pow(alpha, 3);
        var arrivals = lambda * (1 - survival) / (1 - alpha);
        Assert.Equal((9 * survival) + arrivals, third.Mean, 1e-9);
        Assert.Equal((9 * survival * (1 - survival)) + arrivals, third.Variance, 1e-7);
    }

    [Fact]
    public void WithNoTwoCountsInARow_ItStepsAside()
    {
        double[] counts = [.. Simulated.Ramp(1, 400).Select((count, t) => t % 2 == 0 ? count : double.NaN)];

        Assert.Contains(
            "outages leave too few runs",
            Assert.Throws<UnsuitableHistoryException>(() => counts.Fit("inar")).Message
        );
    }
}
