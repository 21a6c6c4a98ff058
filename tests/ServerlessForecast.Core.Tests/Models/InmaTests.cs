namespace ServerlessForecast.Core.Tests.Models;

public class InmaTests
{
    [Theory]
    [InlineData(0, new[] { 0.5 })]
    [InlineData(0.8, new[] { 0.5 })]
    [InlineData(0, new[] { 0.6, 0.3 })]
    public void Search_ThroughOutages_RecoversOrderAndParameters(double dispersion, double[] thetas)
    {
        var fit = Simulated.WithOutages(Simulated.Inma(7, 60_000, 2, dispersion, thetas)).Fit("inma");

        Assert.Equal(thetas.Length, fit.Value("q"));
        Fits.AssertClose(thetas, thetas.Select((_, i) => fit.Value($"theta_{i + 1}")), 0.04);
        Assert.Equal(2, fit.Value("lambda"), 0.08);
        Assert.Equal(1, fit.Value("arrival_variance") / (2 + (4 * dispersion)), 0.06);
    }

    [Fact]
    public void Forecast_FollowsTheLastCountForQStepsOnly()
    {
        var counts = Simulated.Inma(8, 3000, 2, 0, 0.6, 0.3);

        var (busy, quiet) = (((double[])[.. counts, 12]).Fit("inma-2"), ((double[])[.. counts, 0]).Fit("inma-2"));

        var (high, low) = (busy.Forecast(3), quiet.Forecast(3));
        Assert.True(high[0].Mean > low[0].Mean + 3);
        Assert.True(high[1].Mean > low[1].Mean + 1);
        Assert.Equal(busy.History.Summary.Mean, high[2].Mean, 1e-9);
        Assert.Equal(busy.History.Summary.Variance, high[2].Variance, 1e-6);
    }

    [Fact]
    public void OneStepErrors_HaveTheVarianceOfTheEquivalentMovingAverage()
    {
        var fit = Simulated.Inma(9, 40_000, 4, 0, 0.5).Fit("inma-1");

        var error = fit.Predict(fit.History, 0)
            .Select((each, t) => Math.Pow(each.Mean - fit.History[t]!.Value, 2))
            .Average();

        // γ₀ = 6 and γ₁ = 2, and an MA(1)'s innovation variance is (γ₀ + √(γ₀² − 4γ₁²)) / 2.
        Assert.Equal((6 + Math.Sqrt(20)) / 2, error, 0.12);
    }

    [Fact]
    public void NegativeCorrelation_GivesTheNearestValidProcess() =>
        Assert.Equal(0, Enumerable.Range(0, 200).Select(t => 5.0 * (t % 2)).ToArray().Fit("inma-1").Value("theta_1"));

    [Fact]
    public void MoreCorrelationThanAnyInmaHas_StillPredictsBetterThanTheMean()
    {
        var fit = Simulated.Inar(1, 2000, 1, 0.9).Fit("inma-1");

        var error = fit.Predict(fit.History, 0)
            .Select((each, t) => Math.Pow(each.Mean - fit.History[t]!.Value, 2))
            .Average();

        Assert.InRange(fit.Value("theta_1"), 0.5, 1);
        Assert.InRange(error / fit.History.Summary.Variance, 0, 0.6);
    }
}
