using MathNet.Numerics.Distributions;
using NodaTime;
using ServerlessForecast.Core.Aggregation.Forecasts;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Aggregation;

/// <summary>
/// Counts are Poisson around a gamma factor, and each step's forecast is its true distribution. A sum over one factor
/// is then negative binomial, which is the reference.
/// </summary>
public class ForecastSumTests
{
    private const int Week = 168;
    private const int Weeks = 120;
    private const double Rate = 3;
    private const double Shape = 8;

    private static readonly TimeGrid Hours = new(new LocalDateTime(2020, 1, 6, 0, 0), GridInterval.Hour);

    [Theory]
    [InlineData(24, 1, 7)]
    [InlineData(Week, 1, 1)]
    [InlineData(1, 24, Week)]
    public void ASitesDayAndWeek_HaveTheSpreadOfTheFactorsThatTheyHold(int lasting, int inADay, int inAWeek)
    {
        var totals = Site(Factors(1, lasting), 2).Totals;

        Assert.Equal([.. Enumerable.Repeat(24, 7), Week], totals.Select(total => total.Steps.Length));
        AssertIsNegativeBinomial(24 * Rate, inADay, totals[2].Distribution);
        AssertIsNegativeBinomial(Week * Rate, inAWeek, totals[^1].Distribution);
        Assert.Equal(totals[^1].Distribution.Mean, totals.SkipLast(1).Sum(day => day.Distribution.Mean), 1e-9);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 12)]
    public void AGroupsSums_AreAsWideAsItsSitesWeatherIsShared(bool isShared, int factors)
    {
        var sites = Enumerable.Range(0, 12).Select(i => Site(Factors(isShared ? 1 : 100 + i, 24), i)).ToList();
        var group = new GroupForecast(sites[0].Window);
        Assert.All(sites, site => Assert.True(group.TryAdd(JointForecast.FromBytes(site.ToBytes()))));

        var totals = group.Totals().ToLookup(total => total.Period, total => total.Distribution);

        AssertIsNegativeBinomial(12 * Rate, factors, totals[ForecastPeriod.Step].First());
        AssertIsNegativeBinomial(12 * 24 * Rate, factors, totals[ForecastPeriod.Day].First());
        AssertIsNegativeBinomial(12 * Week * Rate, 7 * factors, totals[ForecastPeriod.Horizon].Single());
    }

    [Fact]
    public void AGroupOfOneSite_IsThatSite()
    {
        var site = Site(Factors(1, 24), 2);
        var group = new GroupForecast(site.Window);
        group.TryAdd(site);

        Assert.Equal(site.Totals.Select(Figures), group.Totals().Skip(Week).Select(Figures));
    }

    [Fact]
    public void CountsAfterTheCutoff_TeachItNothing()
    {
        var counts = Counts(Factors(1, 24), 2);
        var (future, folds) = (FoldAt(10), Enumerable.Range(0, Weeks).Select(FoldAt).ToList());

        Assert.Equal(
            JointForecast.Of(counts.Take(10 * Week), future, folds[..10]).Totals.Select(Figures),
            JointForecast.Of(counts, future, folds).Totals.Select(Figures)
        );
    }

    [Fact]
    public void ADoubtThatNoFoldHad_IsSharedByTheWholeForecast()
    {
        // The site is as likely to stay shut as to reopen, so the week's total is near 0 or near 168 × 30.
        var open = CountDistribution.FromMoments(30, 30);
        var either = CountDistribution.Mixture([(open, 1), (CountDistribution.FromMoments(0, 0), 1)]);
        var random = new Random(1);
        var counts = new CountSeries(
            Hours,
            Enumerable.Range(0, 20 * Week).Select(_ => (double?)Poisson.Sample(random, 30))
        );
        Fold Of(int week, CountDistribution step) => new(week * Week, [.. Enumerable.Repeat(step, Week)]);

        var week = JointForecast.Of(counts, Of(20, either), Enumerable.Range(0, 20).Select(k => Of(k, open))).Totals[
            ^1
        ];

        Assert.InRange(week.Distribution.Quantile(0.05), 0, 0.05 * Week * 30);
        Assert.InRange(week.Distribution.Quantile(0.95), 0.95 * Week * 30, 1.3 * Week * 30);
    }

    [Fact]
    public void DaysAreLocal_AndAnyStepsCanBeSummed()
    {
        var grid = new TimeGrid(
            new LocalDateTime(2025, 3, 29, 17, 0),
            GridInterval.Hour,
            DateTimeZoneProviders.Tzdb["Europe/Berlin"]
        );
        var joint = JointForecast.Of(
            new CountSeries(grid, [1]),
            new Fold(1, [.. Enumerable.Repeat(CountDistribution.FromMoments(2, 0), 40)]),
            []
        );

        Assert.Equal([12, 46, 22, 80], joint.Totals.Select(total => total.Distribution.Quantile(0.95)));
        Assert.Equal(10, joint.Total(new Stretch(3, 8)).Mean);
        Assert.Throws<ArgumentOutOfRangeException>(() => joint.Total(new Stretch(39, 41)));
    }

    [Theory]
    [InlineData(7, 3, 0, 165)]
    [InlineData(1, 24, 0, 144)]
    [InlineData(299, 24, 0, 168)]
    [InlineData(299, -24, 0, 168)]
    [InlineData(1, -24, 24, 144)]
    [InlineData(1, -400, 400, 168)]
    public void TheCommonWindow_IsShortenedForASiteThatIsALittleBehind(int others, int behind, int start, int length)
    {
        ForecastWindow[] windows =
        [
            .. Enumerable.Repeat(new ForecastWindow(Hours, Week), others),
            new(Hours.StartingAt(-behind), Week),
        ];

        Assert.Equal(new ForecastWindow(Hours.StartingAt(start), length), ForecastWindow.Common(windows));
    }

    private static (double, double, double) Figures(ForecastTotal total) =>
        (total.Distribution.Mean, total.Distribution.Quantile(0.05), total.Distribution.Quantile(0.95));

    /// <summary>
    /// Each end lies within a third of a deviation of that of a sum over so many independent factors.
    /// </summary>
    private static void AssertIsNegativeBinomial(double mean, int factors, CountDistribution found)
    {
        var truth = new NegativeBinomial(factors * Shape, factors * Shape / (mean + (factors * Shape)));
        int Quantile(double level) =>
            Enumerable.Range(0, int.MaxValue).First(k => truth.CumulativeDistribution(k) >= level);
        Assert.Equal(mean, found.Mean, 1e-6);
        Assert.Equal(Quantile(0.05), found.Quantile(0.05), truth.StdDev / 3);
        Assert.Equal(Quantile(0.95), found.Quantile(0.95), truth.StdDev / 3);
    }

    private static double[] Factors(int seed, int lasting) =>
        [
            .. Gamma
                .Samples(new Random(seed), Shape, Shape)
                .Take(Weeks * Week / lasting)
                .SelectMany(factor => Enumerable.Repeat(factor, lasting)),
        ];

    private static CountSeries Counts(double[] factors, int seed)
    {
        var random = new Random(1000 + (37 * seed * seed));
        return new CountSeries(Hours, factors.Select(factor => (double?)Poisson.Sample(random, Rate * factor)));
    }

    private static Fold FoldAt(int week) =>
        new(
            week * Week,
            [.. Enumerable.Repeat(CountDistribution.FromMoments(Rate, Rate + (Rate * Rate / Shape)), Week)]
        );

    private static JointForecast Site(double[] factors, int seed) =>
        JointForecast.Of(Counts(factors, seed), FoldAt(Weeks), Enumerable.Range(0, Weeks).Select(FoldAt), $"{seed}");
}
