using NodaTime;
using ServerlessForecast.Core.Clustering;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Tests.Clustering;

public class SiteClustersTests
{
    private const int Week = 168;

    /// <summary>The larger number is more than the sample that the medoids come from.</summary>
    [Theory]
    [InlineData(9)]
    [InlineData(150)]
    public void PlantedKinds_AreRecovered_WhateverTheirSizeShiftAndOutages(int sites)
    {
        var clusters = SiteClusters.Of([
            .. Enumerable
                .Range(0, sites)
                .Select(site => WeekOf(site % 3, site, Math.Pow(3, (site % 5) - 1), shift: site % 2)),
        ]);

        Assert.Equal(Enumerable.Range(0, sites).Select(site => site % 3), clusters.Sites.Select(site => site.Cluster));
        Assert.All(clusters.Sites, site => Assert.InRange(site.Weight, 0.7, 1));
        var beach = clusters.Weeks[2].Shape;
        Assert.InRange(beach[(5 * 24) + 14]!.Value / beach[14]!.Value, 4.5, 7.5);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    public void SitesOfOneKind_MakeOneCluster_HoweverSparse(int sites) =>
        Assert.Single(
            SiteClusters
                .Of([.. Enumerable.Range(0, sites).Select(site => WeekOf(0, site, Math.Pow(5, (site % 4) - 1)))])
                .Weeks
        );

    [Fact]
    public void TwoUnlikeSites_AreNotPutTogether() =>
        Assert.Equal(2, SiteClusters.Of([WeekOf(0, 1), WeekOf(2, 2)]).Weeks.Count);

    [Fact]
    public void AnOutlier_DoesNotHideTheOtherKinds()
    {
        var night = UsualWeek.Of(Simulated.Hourly(Simulated.From(1, 8 * Week, t => t % Week == 47 ? 500 : 0)))!;

        var clusters = SiteClusters.Of([
            .. Enumerable.Range(0, 10).Select(site => WeekOf(1 + (site % 2), site)),
            night,
        ]);

        Assert.Equal([0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 2], clusters.Sites.Select(site => site.Cluster));
    }

    [Fact]
    public void AFestivalUnwatchedNightsOrAShortRecord_LeaveASiteWithItsKind()
    {
        UsualWeek Beach(int hours, Func<int, double> factor) =>
            UsualWeek.Of(
                Simulated.Hourly(
                    Simulated.From(7, hours, t => 3 * SimulatedKinds.Mean(2, t)).Select((count, t) => count * factor(t))
                )
            )!;

        var clusters = SiteClusters.Of([
            .. Enumerable.Range(0, 6).Select(site => WeekOf(site % 3, site)),
            Beach(30 * Week, t => t / 24 == 50 ? 200 : 1),
            Beach(8 * Week, t => t % 24 is < 6 or > 19 ? double.NaN : 1),
            Beach(5 * 24, _ => 1),
        ]);

        Assert.Equal([1, 2, 0, 1, 2, 0, 0, 0, 0], clusters.Sites.Select(site => site.Cluster));
    }

    [Fact]
    public void AUsualWeek_IsHourlyOnAFinerGrid_AndFollowsTheLocalClock()
    {
        var grid = new TimeGrid(
            new LocalDateTime(2024, 3, 4, 0, 0),
            GridInterval.Parse("15min"),
            DateTimeZoneProviders.Tzdb["Europe/London"]
        );
        var counts = Enumerable.Range(0, 8 * 4 * Week).Select(t => (double?)(grid.LocalAt(t).Hour == 9 ? 10 : 0));

        var week = UsualWeek.Of(new CountSeries(grid, counts))!;

        Assert.Equal(Enumerable.Range(0, Week).Select(hour => (double?)(hour % 24 == 9 ? 24 : 0)), week.Shape);
    }

    [Fact]
    public void TooLittle_HasNoUsualWeek()
    {
        Assert.Null(UsualWeek.Of(Simulated.Hourly(Simulated.Ramp(1, 48))));
        Assert.Null(UsualWeek.Of(Simulated.Hourly(new double[4 * Week])));
    }

    [Fact]
    public void Groups_AreClusteredByTheirMixOfSites()
    {
        var clusters = SiteClusters.Of([.. Enumerable.Range(0, 30).Select(site => WeekOf(site / 10, site))]);

        var groups = clusters.OfGroups([
            [0, 1, 2, 3],
            [4, 5],
            [6, 7, 8],
            [10, 11, 20, 21],
            [12, 22],
            [13, 14, 15, 23, 24, 25],
            [26, 27],
        ]);

        Assert.Equal([0, 0, 0, 1, 1, 1, 2], groups.Select(group => group.Cluster));
        Assert.Throws<ArgumentException>(() =>
            clusters.OfGroups([
                [30],
            ])
        );
    }

    private static UsualWeek WeekOf(int kind, int seed, double size = 1, int shift = 0) =>
        UsualWeek.Of(
            Simulated.Hourly(
                Simulated.WithOutages(
                    Simulated.From(seed, 20 * Week, t => size * SimulatedKinds.Mean(kind, t, shift), 0.3)
                )
            )
        )!;
}
