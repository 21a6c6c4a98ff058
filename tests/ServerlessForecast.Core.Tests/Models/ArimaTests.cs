using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Classical;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Tests.Reference;
using static ServerlessForecast.Core.Tests.Models.ClassicalFits;

namespace ServerlessForecast.Core.Tests.Models;

public class ArimaTests
{
    /// <summary>R starts the differenced states from a large variance, which moves its likelihood a little.</summary>
    private const double StartUp = 0.005;

    [Theory]
    [InlineData("airline_log", "p=0 d=1 q=1 seasonalP=0 seasonalD=1 seasonalQ=1")]
    [InlineData("211_010", "p=2 d=1 q=1 seasonalP=0 seasonalD=1 seasonalQ=0")]
    [InlineData("arma11_mean", "p=1 d=0 q=1 period=1 constant=with")]
    public void Estimates_MatchR(string id, string options)
    {
        var reference = ReferenceCase.Load("arima", id);
        var values = id == "211_010" ? reference.Column(1) : Logs(reference);
        values = id == "arma11_mean" ? [.. values.Skip(1).Zip(values, (next, last) => next - last)] : values;
        var arima = ModelOptions.Read("arima", OptionsOf(options).ToDictionary(), read => new Arima(read, true));

        var estimate = arima.Estimate(new Observations(values, [], [12]));

        var coefficients = estimate.Parameters.Where(each => each.StandardError is not null).ToList();
        var forecasts = reference.Numbers("forecast24");
        Fits.AssertClose(reference.Numbers("coefficients"), coefficients.Select(each => each.Value), 1e-3);
        Fits.AssertClose(reference.Numbers("standard_errors"), coefficients.Select(c => c.StandardError!.Value), 5e-4);
        Assert.Equal(reference.Number("logLik"), estimate.Likelihood!.LogLikelihood, StartUp);
        Assert.Equal(reference.Number("AICc"), Gaussian.Aicc(estimate.Likelihood), 2 * StartUp);
        Assert.Equal(reference.Number("BIC"), estimate.Likelihood.Bic, 2 * StartUp);
        Fits.AssertClose(forecasts, estimate.Start().After(values, 24), 1e-4 * Math.Max(1, forecasts.Max()));
    }

    [Fact]
    public void FixedCoefficients_MatchR()
    {
        var reference = ReferenceCase.Load("arima", "airline_log_fixed");
        var (values, process) = (Logs(reference), new Arma([], [0.4], [], [0.6], 12, 0));

        var errors = process.ExactErrors(new Observations(values, [], []).Difference(1).Difference(12));
        var forecasts = ArimaEstimate.Start(process, [1, 12]).After(values, 24);

        Assert.Equal(reference.Number("logLik"), Gaussian.Likelihood(errors, 131, 1, 1).LogLikelihood, StartUp);
        Fits.AssertClose(reference.Numbers("forecast24"), forecasts, 1e-6);
    }

    [Fact]
    public void Selection_FindsTheAirlineModel()
    {
        var reference = ReferenceCase.Load("arima", "airline_log");

        var fit = Monthly(Logs(reference)).Fit("arima");

        Assert.Equal([0, 1, 1, 0, 1, 1, 12], fit.Parameters.Take(7).Select(each => each.Value));
        Fits.AssertClose(reference.Numbers("forecast24"), fit.Forecast(24).Select(each => each.Mean), 1e-3);
    }

    [Fact]
    public void ALongSeries_GivesBackPlantedWeights()
    {
        // (1 − 0.6 B)(1 − 0.5 B²⁴)(y − 500) = (1 + 0.3 B) ε
        var errors = Normal.Samples(new Random(5), 0, 10).Take(6000).ToArray();
        var y = new double[errors.Length];
        for (var t = 25; t < y.Length; t++)
        {
            y[t] = (0.6 * y[t - 1]) + (0.5 * y[t - 24]) - (0.3 * y[t - 25]) + errors[t] + (0.3 * errors[t - 1]);
        }

        var fit = Simulated.Hourly(y.Select(value => value + 500)).Fit("arima", OptionsOf("p=1 d=0 q=1 seasonalQ=0"));

        Fits.AssertClose([0.6, 0.3, 0.5], [fit.Value("ar_1"), fit.Value("ma_1"), fit.Value("seasonal_ar_1")], 0.04);
        Assert.Equal(500, fit.Value("mean"), 3 * fit.Parameter("mean").StandardError!.Value);
    }

    [Fact]
    public void Autocovariances_MatchTheSumOverTheImpulseResponse()
    {
        var (ar, ma) = (LagPolynomial.Multiply([0.5, -0.3], [0.6], 4), LagPolynomial.Multiply([-0.4], [0.7], 4));
        var response = new double[600];
        for (var t = 0; t < response.Length; t++)
        {
            var shock = t == 0 ? 1 : -ma.ElementAtOrDefault(t - 1);
            response[t] = shock + ar.Take(t).Select((weight, i) => weight * response[t - 1 - i]).Sum();
        }

        Fits.AssertClose(
            Enumerable.Range(0, 10).Select(lag => response.Zip(response.Skip(lag), (a, b) => a * b).Sum()),
            LagPolynomial.Autocovariances(ar, ma, 9),
            1e-10
        );
    }

    private static double[] Logs(ReferenceCase reference) => [.. reference.Column(1).Select(y => Math.Log(y))];
}
