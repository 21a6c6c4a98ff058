using ServerlessForecast.Core.Clustering;

namespace ServerlessForecast.Core.Tests.Clustering;

public class DistanceTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5)]
    public void SoftDtw_IsTheSoftMinimumOverEveryAlignmentInItsBand(int band)
    {
        const double Gamma = 0.7;
        double[] x = [0, 1, 3, 1, 0.5, 2],
            y = [1, 0, 1, 3, 2, 0];
        IEnumerable<double> CostsTo(int i, int j) =>
            i < 0 || j < 0 || Math.Abs(i - j) > band
                ? []
                : (i + j == 0 ? [0] : CostsTo(i - 1, j).Concat(CostsTo(i, j - 1)).Concat(CostsTo(i - 1, j - 1))).Select(
                    cost => cost + Math.Pow(x[i] - y[j], 2)
                );

        var warping = new SoftDtw(band, Gamma);

        Assert.Equal(-Gamma * Math.Log(CostsTo(5, 5).Sum(cost => Math.Exp(-cost / Gamma))), warping.Cost(x, y), 10);
        Assert.Equal(0, warping.Divergence(x, x), 10);
        Assert.Equal(warping.Divergence(x, y), warping.Divergence(y, x), 10);
    }

    /// <summary>On a line the cheapest plan matches quantiles, in whatever order the points are listed.</summary>
    [Fact]
    public void Wasserstein_OnALine_HasItsClosedForm()
    {
        const int Points = 7,
            Units = 20;
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            double[] places = [.. Enumerable.Range(0, Points).Select(_ => random.NextDouble())];
            var costs = new double[Points, Points];
            for (var i = 0; i < Points * Points; i++)
            {
                costs[i / Points, i % Points] = Math.Pow(places[i / Points] - places[i % Points], 2);
            }

            int[] Draw() =>
                [.. Enumerable.Range(0, Units).Select(_ => random.Next(Points)).OrderBy(point => places[point])];
            double[] Shares(int[] units) =>
                [.. places.Select((_, point) => units.Count(unit => unit == point) / (double)Units)];
            var (from, to) = (Draw(), Draw());

            Assert.Equal(
                from.Zip(to, (a, b) => costs[a, b]).Average(),
                Wasserstein.Distance(Shares(from), Shares(to), costs),
                9
            );
        }
    }

    [Fact]
    public void FuzzyWeights_FallWithTheSquareOfTheDivergence() =>
        Assert.Equal([0.8, 0.2], FuzzyPartition.Weights([0.09, 0.19]), (a, b) => Math.Abs(a - b) < 1e-12);
}
