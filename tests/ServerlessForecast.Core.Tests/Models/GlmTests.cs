using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models.Regression;
using ServerlessForecast.Core.Tests.Reference;

namespace ServerlessForecast.Core.Tests.Models;

public class GlmTests
{
    [Theory]
    [InlineData("poisson")]
    [InlineData("negbin")]
    public void WithoutAPenalty_EstimatesAgreeWithR(string id)
    {
        var reference = ReferenceCase.Load("glm", id);
        double[][] columns =
        [
            [.. Enumerable.Repeat(1.0, 152)],
            reference.Column(2),
            reference.Column(3),
            reference.Column(4),
        ];
        var family = id == "poisson" ? GlmFamily.Poisson : GlmFamily.NegativeBinomial;

        var fit = GlmEstimate.Of(
            family,
            Array.ConvertAll(columns, column => column[..140]),
            reference.Column(1)[..140],
            new double[4]
        );

        var future = new CountRegression(Array.ConvertAll(columns, column => column[140..]), new double[12]);
        Assert.Equal(reference.Number("logLik"), fit.LogLikelihood, 1e-6);
        Fits.AssertClose(reference.Numbers("coefficients"), fit.Coefficients, 1e-5);
        Fits.AssertClose(
            reference.Numbers("standard_errors"),
            fit.Regression.Covariance(fit.Coefficients).Diagonal().Select(Math.Sqrt),
            1e-5
        );
        Fits.AssertClose(reference.Numbers("forecast12"), future.Means(fit.Coefficients), 1e-4);
        Assert.Equal(id == "poisson" ? 0 : 1 / reference.Number("theta"), fit.Regression.Dispersion, 1e-4);
    }

    [Theory]
    [InlineData("glm-poisson")]
    [InlineData("glm-nb")]
    [InlineData("glm-zip")]
    public void HoursThatAreAlwaysZero_GetAFiniteMeanNearZero(string model)
    {
        var counts = Simulated.From(1, 50 * 168, hour => hour % 24 is >= 6 and < 18 ? 5 : 0);

        var forecasts = counts.Fit(model).Forecast(24);

        Assert.All(forecasts.Index(), each =>
            Assert.Equal(each.Index % 24 is >= 6 and < 18 ? 5 : 0, each.Item.Mean, 0.02 + (0.2 * each.Item.Mean))
        );
    }

    [Fact]
    public void ZeroInflation_IsRecovered()
    {
        var random = new Random(2);
        double[] counts =
        [
            .. Simulated
                .From(2, 6000, hour => 2 * Simulated.RampMean(hour))
                .Select(count => random.NextDouble() < 0.3 ? 0 : count),
        ];

        var fit = Simulated.WithOutages(counts).Fit("glm-zip");

        Assert.Equal(0.3, fit.Value("zero_inflation"), 0.03);
        Assert.Equal(
            0.7 * 2 * Enumerable.Range(0, 168).Average(Simulated.RampMean),
            fit.Forecast(168).Average(each => each.Mean),
            0.15
        );
        Assert.True(fit.Likelihood!.Bic < Simulated.WithOutages(counts).Fit("glm-nb").Likelihood!.Bic);
    }
}
