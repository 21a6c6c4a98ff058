using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Imputation;

namespace ServerlessForecast.Core.Tests.Imputation;

public class EstimateTests
{
    /// <summary>Of 100 draws, the 5th and the 95th in order are the ends. A year's change can be below zero.</summary>
    [Theory]
    [InlineData(0, 95, 0, 0)]
    [InlineData(0, 94, 0, 1)]
    [InlineData(0, 4, 1, 91)]
    [InlineData(30, 40, -26, 25)]
    [InlineData(4, 92, 0, 0)]
    public void TheInterval_EndsAtOrderStatistics_HoweverManyDrawsAreZero(int below, int zeros, double q05, double q95)
    {
        double[] draws = [.. Enumerable.Range(-below, below), .. Enumerable.Range(1, 100 - below - zeros)];
        draws = [.. draws, .. new double[zeros]];

        var estimate = Estimate.Of(0, draws);

        Assert.Equal((q05, q95), (estimate.Q05, estimate.Q95));
        Assert.Equal(draws.StandardDeviation(), estimate.StandardError, 1e-10);
    }
}
