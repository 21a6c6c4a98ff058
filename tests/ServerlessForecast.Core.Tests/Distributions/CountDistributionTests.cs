using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Distributions;

namespace ServerlessForecast.Core.Tests.Distributions;

public class CountDistributionTests
{
    [Theory]
    [InlineData(0.02, 0.02)]
    [InlineData(3, 3)]
    [InlineData(900, 900)]
    [InlineData(0.4, 3)]
    [InlineData(50, 400)]
    [InlineData(6, 2.4)]
    public void FromMoments_MatchesMathNetsDistributions(double mean, double variance)
    {
        Func<int, double> cdf =
            variance > mean ? k => NegativeBinomial.CDF(mean * mean / (variance - mean), mean / variance, k)
            : variance < mean ? k => Binomial.CDF(0.6, 10, k)
            : k => Poisson.CDF(mean, k);
        double[] expected = [.. Enumerable.Range(0, 1500).Select(cdf)];

        var distribution = CountDistribution.FromMoments(mean, variance);

        Assert.All(expected.Index(), each => Assert.Equal(each.Item, distribution.Cdf(each.Index), 1e-9));
        Assert.All([0.05, 0.5, 0.95], level =>
            Assert.Equal(Array.FindIndex(expected, value => value >= level), distribution.Quantile(level))
        );
        Assert.All([0, 2, 60, 1200], actual =>
            Assert.Equal(
                expected.Select((value, k) => Math.Pow(value - (actual <= k ? 1 : 0), 2)).Sum(),
                distribution.RankedProbabilityScore(actual),
                1e-7
            )
        );
    }

    [Theory]
    [InlineData(5.1, 0.2)]
    [InlineData(5, 0.3)]
    [InlineData(5, 0)]
    [InlineData(0.3, 0.25)]
    [InlineData(12.7, 9.1)]
    [InlineData(3e6, 1e6)]
    [InlineData(2e4, 9e6)]
    [InlineData(40, 1e5)]
    [InlineData(1e9, 1e9)]
    public void FromMoments_KeepsTheVariance(double mean, double variance) =>
        Assert.Equal(variance, CountDistribution.FromMoments(mean, variance).Variance, 1e-3 * variance);

    [Fact]
    public void FromMoments_InBins_HasNearlyExactQuantiles()
    {
        var quantile = CountDistribution.FromMoments(20_000, 9e6).Quantile(0.95);

        Assert.Equal(0.95, SpecialFunctions.BetaRegularized(4e8 / (9e6 - 2e4), quantile + 1, 2e4 / 9e6), 2e-3);
    }

    [Fact]
    public void Quantile_AtAnExactLevel_IsTheLowerCount() =>
        Assert.Equal(2, CountDistribution.Empirical([.. Enumerable.Range(0, 30).Select(k => (double)k)]).Quantile(0.1));

    [Fact]
    public void TheCodec_GivesBackEveryFormExactly()
    {
        var flat = CountDistribution.FromMoments(1.7, 4.1);
        CountDistribution[] written =
        [
            flat,
            flat,
            CountDistribution.Empirical([0.5, 3, 3]),
            CountDistribution.FromMoments(5.1, 0.3),
        ];
        using var bytes = new MemoryStream();

        DistributionCodec.Write(new BinaryWriter(bytes), written);
        var read = DistributionCodec.Read(new BinaryReader(new MemoryStream(bytes.ToArray())));

        Assert.Equal(
            written.Select(each => (each.Mean, each.RankedProbabilityScore(2))),
            read.Select(each => (each.Mean, each.RankedProbabilityScore(2)))
        );
    }

    [Fact]
    public void Mixture_AveragesTheProbabilities()
    {
        var mixture = CountDistribution.Mixture([
            (CountDistribution.Empirical([0, 4]), 3),
            (CountDistribution.Empirical([2]), 1),
        ]);

        Assert.Equal((2, 0.375, 0.625), (mixture.Mean, mixture.Cdf(1), mixture.Cdf(2)));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(5e-5)]
    [InlineData(2e-4)]
    [InlineData(2)]
    public void LogProbability_MatchesTheProductForm(double dispersion)
    {
        var expected =
            Enumerable.Range(0, 30).Sum(k => Math.Log((1 + (k * dispersion)) * 25 / (k + 1)))
            - ((30 + (1 / dispersion)) * SpecialFunctions.Log1p(25 * dispersion));

        Assert.Equal(expected, CountLikelihood.LogProbability(30, 25, dispersion), 1e-9);
    }
}
