using MathNet.Numerics.Distributions;
using NodaTime;
using ServerlessForecast.Core.Aggregation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Aggregation;

public class SummedSeriesTests
{
    private static readonly TimeGrid Hours = new(new LocalDateTime(2025, 1, 1, 0, 0), GridInterval.Hour);

    [Fact]
    public void SubtotalsAndAGrandTotal_AreFoundOnEitherSideOfTheirParts()
    {
        var (a, b, c, d, e) = (Counts(1), Counts(2), Counts(3), Counts(4), Counts(5));

        Assert.Equal(["0=1+2", "4=3+5", "7=1+2+3+5+6"], Find(Sum(a, b), a, b, c, Sum(c, d), d, e, Sum(a, b, c, d, e)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnOutageOfAPart_DoesNotHideItsTotal(bool isTotalBlankThen)
    {
        var (a, b) = (Counts(1), Counts(2));
        a.AsSpan(100, 200).Clear();
        double?[] total = isTotalBlankThen ? [.. a.Zip(b, (x, y) => x + y)] : Sum(a, b);

        Assert.Equal(["2=0+1"], Find(a, b, total, Counts(3)));
    }

    [Fact]
    public void UnrelatedSites_AreNoSums_HoweverSparseOrSteady()
    {
        Assert.Empty(Find([.. Enumerable.Range(0, 200).Select(i => Counts(i, 0.002 * (1 + (i % 20))))]));
        Assert.Empty(Find([.. Enumerable.Range(1, 9).Select(i => Enumerable.Repeat<double?>(i, 720).ToArray())]));
    }

    [Fact]
    public void ACopy_IsASumOnlyIfTheCallerAllowsThat()
    {
        DailyCounts[] twins = [.. Enumerable.Repeat(DailyCounts.Of(new CountSeries(Hours, Counts(1))), 2)];

        Assert.Empty(
            SummedSeries.Find(
                twins,
                [
                    [0, 1],
                ]
            )
        );
        Assert.Equal(
            [0],
            SummedSeries.Find(
                twins,
                [
                    [0, 1],
                ],
                (total, _) => total == 1
            )[1]
        );
    }

    private static double?[] Counts(int seed, double mean = 0.5) =>
        [.. Poisson.Samples(new Random(seed * seed), mean).Take(1440).Select(count => (double?)count)];

    private static double?[] Sum(params double?[][] parts) =>
        [.. parts[0].Select((_, t) => parts.Sum(part => part[t]))];

    private static IEnumerable<string> Find(params double?[][] series) =>
        SummedSeries
            .Find(
                [.. series.Select(counts => DailyCounts.Of(new CountSeries(Hours, counts)))],
                [
                    [.. Enumerable.Range(0, series.Length)],
                ]
            )
            .OrderBy(sum => sum.Key)
            .Select(sum => $"{sum.Key}={string.Join('+', sum.Value)}");
}
