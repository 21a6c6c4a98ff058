using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Tests.Numerics;

public class DeviatesTests
{
    private const int Draws = 400_000;

    /// <summary>The outer levels lie in the normal's tail, which the ziggurat draws apart.</summary>
    private static readonly double[] Levels = [0.0001, 0.001, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999, 0.9999];

    [Fact]
    public void Normal_FollowsItsDistribution() =>
        AssertFollows(Deviates.Normal, Levels.Select(level => (Normal.InvCDF(0, 1, level), level)));

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(1.7)]
    public void Gamma_FollowsItsDistribution(double variance) =>
        AssertFollows(
            random => Deviates.Gamma(random, variance),
            Enumerable
                .Range(-12, 22)
                .Select(power => Math.Exp(power * Math.Sqrt(variance) / 4))
                .Select(x => (x, Gamma.CDF(1 / variance, 1 / variance, x)))
        );

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.9)]
    [InlineData(7)]
    [InlineData(Deviates.MostPoissonRate)]
    public void Poisson_FollowsItsDistribution(double rate) =>
        AssertFollows(
            random => Deviates.Poisson(random, rate),
            Enumerable.Range(0, 150).Select(count => ((double)count, Poisson.CDF(rate, count)))
        );

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.01, 0.02)]
    [InlineData(0.9, 0.09)]
    [InlineData(40, 900)]
    public void NormalScores_BecomeTheQuantilesAtTheirProbabilities(double mean, double variance)
    {
        var distribution = CountDistribution.FromMoments(mean, variance);
        double[] scores = [.. Enumerable.Range(-400, 801).Select(i => i / 100.0)];

        Assert.Equal(
            scores.Select(score => distribution.Quantile(Normal.CDF(0, 1, score))),
            NormalScores.ToCounts(scores, distribution)
        );
    }

    /// <summary>The number of draws up to each point must lie within four standard errors, and a draw or two.</summary>
    private static void AssertFollows(Func<Random, double> draw, IEnumerable<(double Point, double Share)> cdf)
    {
        var random = new Random(1);
        double[] draws = [.. Enumerable.Range(0, Draws).Select(_ => draw(random))];
        foreach (var (point, share) in cdf)
        {
            Assert.Equal(
                Draws * share,
                draws.Count(each => each <= point),
                (4 * Math.Sqrt(Draws * share * (1 - share))) + 2
            );
        }
    }
}
