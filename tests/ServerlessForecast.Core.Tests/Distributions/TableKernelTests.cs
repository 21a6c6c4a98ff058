using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Tests.Models;

namespace ServerlessForecast.Core.Tests.Distributions;

/// <summary>What is worked out on whole tables at once, against sums over each count.</summary>
public class TableKernelTests
{
    private static readonly CountDistribution[] Tables =
    [
        CountDistribution.FromMoments(0, 0),
        CountDistribution.FromMoments(1.5, 9),
        CountDistribution.FromMoments(90, 100),
        CountDistribution.FromMoments(5.1, 2),
        CountDistribution.Empirical([2, 2, 7, 30]),
    ];

    [Fact]
    public void Mixture_HasTheWeightedCdf()
    {
        var mixture = CountDistribution.Mixture([.. Tables.Select((table, i) => (table, i + 1.0))]);

        Assert.All(Enumerable.Range(0, 300), k =>
            Assert.Equal(Tables.Select((table, i) => (i + 1) * table.Cdf(k)).Sum() / 15, mixture.Cdf(k), 1e-14)
        );
    }

    [Theory]
    [InlineData(0.0002)]
    [InlineData(0.3)]
    [InlineData(500)]
    public void StirlingsSeries_GivesTheCountTerm(double dispersion)
    {
        double[] counts = [0, 1, 49, 50, 51, 700, 20_000];

        Fits.AssertClose(
            counts.Select(count => CountLikelihood.CountTerm(count, dispersion)),
            counts.Select(CountLikelihood.CountTerms(dispersion)),
            1e-9
        );
    }

    [Fact]
    public void ATableInBins_KeepsItsZeros_Quantiles_AndScores()
    {
        var whole = CountDistribution.Mixture([
            (CountDistribution.FromMoments(3, 30), 1),
            (CountDistribution.FromMoments(2000, 200_000), 3),
        ]);

        var binned = whole.InBins(500);

        double[] Describe(CountDistribution table) =>
            [
                table.Quantile(0.2),
                table.Quantile(0.5),
                table.Quantile(0.95),
                Math.Sqrt(table.Variance),
                table.RankedProbabilityScore(1500),
            ];
        Assert.Equal((true, true), (whole.Counts.Length > 1000, binned.Counts.Length <= 502));
        Assert.Equal((whole.Mean, whole.ProbabilityOfZero), (binned.Mean, binned.ProbabilityOfZero));
        Assert.Equal(Describe(whole), Describe(binned), (a, b) => Math.Abs(a - b) <= 0.005 * a);
    }

    [Fact]
    public void TrackRecord_HasTheProductsOfTheErrors()
    {
        // More rows than are held at a time, and one value that is too far out to be laid on a range.
        double[] actuals = [.. Enumerable.Range(0, 40).Select(i => 7.0 * i), 4200];
        double[] Errors(CountDistribution table) =>
            [.. from y in actuals from k in Enumerable.Range(0, 4201) select table.Cdf(k) - (y <= k ? 1 : 0)];
        double[][] errors = [.. Tables.Select(Errors)];

        var record = TrackRecord.Of(Tables.Length, actuals.Select(actual => (actual, Tables)));

        Fits.AssertClose(
            from a in errors
            from b in errors
            select a.Zip(b, (x, y) => x * y).Sum(),
            record.Products.Enumerate(),
            1e-8
        );
    }

    [Fact]
    public void TheCodec_GivesBackAMixtureExactly()
    {
        var mixture = CountDistribution.Mixture([(Tables[2], 1), (Tables[4], 2)]);
        using var bytes = new MemoryStream();

        DistributionCodec.Write(new BinaryWriter(bytes), [mixture]);
        var read = DistributionCodec.Read(new BinaryReader(new MemoryStream(bytes.ToArray()))).Single();

        Assert.Equal(mixture.Counts, read.Counts);
        Assert.Equal(mixture.Cumulative, read.Cumulative);
    }

    [Fact]
    public void MomentList_TellsApartTablesOfOneMean()
    {
        var list = new MomentList([(2, 3), (2, 3), (2, 5)]);

        Assert.Same(list[0], list[1]);
        Fits.AssertClose([3, 3, 5], list.Select(each => each.Variance), 1e-6);
    }
}
