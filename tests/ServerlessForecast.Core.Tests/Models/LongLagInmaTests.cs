using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Models.LongLag;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Tests.Models;

public class LongLagInmaTests
{
    private const int Lags = 168;

    private static readonly double[] Counts = Draw(20_000);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PlantedWeights_AreRecovered(bool hasOutages)
    {
        var fit = (hasOutages ? Simulated.WithOutages(Counts) : Counts).Fit("inma-long");

        var lags = Enumerable.Range(1, Lags);
        Fits.AssertClose(lags.Select(Planted), lags.Select(lag => fit.Value($"theta_{lag}")), 0.07);
        Assert.Equal(0.5, fit.Value("lambda"), 0.08);
        Assert.Equal(1, fit.Value("arrival_variance"), 0.2);
    }

    [Fact]
    public void OnSuchCounts_ItPredictsBetterThanOneLag_AndThenGivesTheMean()
    {
        var (history, series) = (Counts[..6000], Simulated.Hourly(Counts[..8000]));
        double Score(string model) =>
            history
                .Fit(model)
                .Predict(series, 6000)
                .Zip(Counts[6000..], (each, count) => each.RankedProbabilityScore(count))
                .Sum();

        Assert.InRange(Score("inma-long") / Score("inma-1"), 0.8, 0.98);
        Assert.Equal(history.Average(), history.Fit("inma-long").Forecast(Lags + 1)[^1].Mean, 1e-9);
    }

    [Fact]
    public void EveryCornerOfTheSpace_GivesProbabilities()
    {
        var space = ThinningCurve.Space;
        foreach (var corner in Enumerable.Range(0, 32))
        {
            double[] point = [.. space.Lower.Select((lower, i) => (corner >> i) % 2 == 0 ? lower : space.Upper[i])];

            Assert.All(ThinningCurve.Of(point).Weights(Lags, 24), weight => Assert.InRange(weight, 0, 1));
        }
    }

    [Fact]
    public void ThePredictor_SolvesTheYuleWalkerEquations()
    {
        double[] covariances = [3, 1.2, 0.2, 0.7, 0, 0, 0, 0];
        var matrix = Matrix<double>.Build.Dense(7, 7, (i, j) => covariances[Math.Abs(i - j)]);

        Fits.AssertClose(
            matrix.Solve(Vector<double>.Build.Dense(covariances[1..])),
            LagPolynomial.FromAutocovariances(covariances.AsSpan(..4), 7).Weights,
            1e-12
        );
    }

    [Fact]
    public void TheResponses_AreAMovingAveragesOwnWeights() =>
        Fits.AssertClose([0.4, 0, 0.2], LinearPrediction.Responses([1.2, 0.4, 0.08, 0.2]), 1e-3);

    private static double Planted(int lag)
    {
        var near = Math.Exp(-Math.Pow(Math.Sin(Math.PI * lag / 24) / 0.2, 2));
        var (echo, later) = (Math.Pow(0.5, lag), 0.4 * Math.Pow(0.7, Math.Max(0, (lag / 24.0) - 1)) * near);
        return echo + later - (echo * later);
    }

    /// <summary>Arrivals with mean 0.5 and variance 1, each of which is thinned afresh at every lag.</summary>
    private static double[] Draw(int length)
    {
        var (random, counts) = (new Random(1), new double[length + (2 * Lags)]);
        double[] weights = [1, .. Enumerable.Range(1, Lags).Select(Planted)];
        for (var t = 0; t < length + Lags; t++)
        {
            var arrivals = Simulated.Draw(random, 0.5, 2);
            for (var lag = 0; lag <= Lags && arrivals > 0; lag++)
            {
                counts[t + lag] += Simulated.Thin(random, weights[lag], arrivals);
            }
        }

        return counts[Lags..^Lags];
    }
}
