using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Tests.Models;

namespace ServerlessForecast.Core.Tests.Numerics;

/// <summary>The shared vector kernels, each against a plain form of its formula.</summary>
public class KernelTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(37)]
    public void DotAndRange_MatchPlainLoops(int length)
    {
        double[] first = [.. Draws(length, 5)];
        double[] second = [.. Draws(length, 5)];

        Assert.Equal(first.Zip(second, (a, b) => a * b).Sum(), Lanes.Dot(first, second), 1e-10);
        Assert.Equal((first.Append(0).Min(), first.Append(0).Max()), Lanes.RangeWithZero(first));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 3)]
    [InlineData(6, 512)]
    [InlineData(7, 1031)]
    public void CrossProducts_MatchPlainSums(int size, int rows)
    {
        double[][] columns = [.. Enumerable.Range(0, size).Select(_ => Draws(rows, 1))];
        var weights = Draws(rows, 1);
        double[] Plain(Func<int, double> weight) =>
            [.. from a in columns from b in columns select a.Select((value, t) => weight(t) * value * b[t]).Sum()];

        Fits.AssertClose(Plain(t => weights[t]), CrossProducts.Of([.. columns], weights).Cast<double>(), 1e-11);
        Fits.AssertClose(Plain(_ => 1), CrossProducts.Of([.. columns]).Cast<double>(), 1e-11);
    }

    [Fact]
    public void CrossProducts_DoNotDependOnWhereAColumnLies()
    {
        var values = Draws(1001, 1);

        var sums = Enumerable
            .Range(0, 9)
            .Select(shift => CrossProducts.Of([((double[])[.. new double[shift], .. values]).AsMemory(shift)])[0, 0]);

        Assert.Single(sums.Distinct());
    }

    [Fact]
    public void Cholesky_SolvesAndKnowsWhenItCannot()
    {
        var root = DenseMatrix.OfColumnMajor(9, 5, Draws(45, 1));
        var (matrix, solution) = (root.TransposeThisAndMultiply(root), Draws(5, 1));

        var factor = new Cholesky(5, (i, j) => matrix[i, j]);

        Assert.True(factor.IsPositiveDefinite);
        Fits.AssertClose(solution, factor.Solve([.. matrix * new DenseVector(solution)]), 1e-12);
        Assert.False(new Cholesky(2, (_, _) => 1).IsPositiveDefinite);
        Assert.False(new Cholesky(2, (i, j) => i == j ? 1 : 2).IsPositiveDefinite);
    }

    [Fact]
    public void SecantCorrection_ReachesThePeakSoonerWithAPoorStandIn()
    {
        var calls = 0;
        Quadratic Poor(double[] x)
        {
            calls++;
            var (a, b) = (x[0] - 0.3, x[1] - 0.6);
            return new(
                -((a * a) + (0.1 * b * b)) / 2,
                [-a, -0.1 * b],
                new double[,]
                {
                    { 1, 0 },
                    { 0, 1 },
                }
            );
        }

        var space = ParameterSpace.Box(2, 0, 1);
        var corrected = ConstrainedNewton.Maximise(new SecantCorrection(Poor).At, [0, 0], space, 1e-14).Point;
        var few = calls;
        ConstrainedNewton.Maximise(Poor, [0, 0], space, 1e-14);

        Fits.AssertClose([0.3, 0.6], corrected, 1e-6);
        Assert.InRange(few, 2, (calls - few) / 10);
    }

    [Fact]
    public void Summary_MatchesPlainStatistics() =>
        Assert.All(AwkwardSeries.Random(40).Append(Simulated.Hourly(AwkwardSeries.All["decimals"])), series =>
        {
            var (counts, summary) = (series.Values.ToArray().Where(double.IsFinite).ToList(), series.Summary);
            Assert.Equal(
                (counts.Count, counts.Count(count => count == 0), counts.All(double.IsInteger)),
                (summary.Observed, summary.Zeros, summary.IsWhole)
            );
            Assert.Equal(counts.Sum(), summary.Total, 1e-10);
            Assert.Equal(counts.Count < 2 ? 0 : counts.Variance(), summary.Variance, 1e-8);
        });

    private double[] Draws(int number, double reach) =>
        [.. Enumerable.Range(0, number).Select(_ => reach * ((2 * random.NextDouble()) - 1))];
}
