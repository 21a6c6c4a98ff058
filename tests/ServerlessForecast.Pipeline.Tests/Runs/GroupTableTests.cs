using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public sealed class GroupTableTests : IDisposable
{
    private const int Hours = 24 * 42;

    private static readonly Settings Grouped = TestStore.Quick with { Groups = "groups.csv", Horizons = [24, 72] };

    private readonly TestStore store = new();

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task Sums_AreCoherent_OverSitesGroupsAndPeriods()
    {
        Groups("north,a\nnorth,b\ncoast,north\ncoast,c\ncoast,a");
        Drop(Site("a", 1), Site("b", 2), Site("c", 3), Site("d", 4));

        Assert.Empty((await store.RunAsync(Grouped)).Attention);

        Assert.Equal(
            ["all|4|True", "coast|3|True", "north|2|True"],
            store.Query(
                """
                SELECT "group", min(sites), bool_and(abs(g.total - s.total) < 1e-6 AND q05 >= observed AND q05 <= q95)
                FROM group_totals g JOIN (
                    SELECT "group", period, local_date, sum(total) AS total
                    FROM totals JOIN group_members USING (site) GROUP BY ALL) s USING ("group", period, local_date)
                GROUP BY ALL ORDER BY ALL
                """
            )
        );
        Assert.Single(
            store
                .Query(
                    """
                    SELECT round(sum(f.mean), 6) FROM forecasts f JOIN sites USING (site) WHERE model = recommended_model AND site < 'd'
                    UNION ALL SELECT round(sum(mean), 6) FROM forecast_totals WHERE site < 'd' GROUP BY period
                    UNION ALL SELECT round(sum(mean), 6) FROM group_forecasts WHERE "group" = 'coast' GROUP BY period
                    """
                )
                .Distinct()
        );
        Assert.StartsWith(
            "At 2 sites: There are few backtests",
            store.Query("""SELECT DISTINCT note FROM group_forecasts WHERE "group" = 'north'""").Single()
        );
        Assert.Equal(
            ["day|3|24", "horizon|1|72", "step|72|1"],
            store.Query(
                """SELECT period, count(*), max(steps) FROM group_forecasts WHERE "group" = 'north' GROUP BY ALL ORDER BY ALL"""
            )
        );
    }

    [Fact]
    public async Task AColumnOfTotals_IsNeverCountedBesideItsParts()
    {
        var (inward, outward) = (SampleCsv.Counts(1, Hours), SampleCsv.Counts(2, Hours));
        Groups("every,*\nsome,Both\nsome,In\nalone,Both");
        Drop(
            SampleCsv.Rows("In", inward),
            SampleCsv.Rows("Out", outward),
            SampleCsv.Rows("Both", inward.Zip(outward, (a, b) => a + b))
        );

        Assert.Empty((await store.RunAsync(Grouped)).Attention);

        var counted = inward.Sum() + outward.Sum();
        Assert.Equal(
            [$"all|2|{counted}", $"alone|1|{counted}", $"every|2|{counted}", $"some|1|{counted}"],
            store.Query("""SELECT "group", sites, observed FROM group_totals WHERE period = 'year' ORDER BY ALL""")
        );
        Assert.Equal(
            [
                "all|Both|It is the sum of 'In', 'Out', which are counted instead.",
                "some|In|It is part of 'Both', which is counted instead.",
            ],
            store.Query("""SELECT "group", site, note FROM group_members WHERE NOT in_totals AND "group" <> 'every'""")
        );
    }

    [Fact]
    public async Task SitesThatStartLateEndEarlyOrLieOnAnotherGrid_AreNamed_AndCounted()
    {
        Drop(
            Site("a", 1),
            Site("b", 2),
            Site("behind", 3, Hours - 5),
            Site("late", 4, Hours / 2, Hours / 2),
            Site("stale", 5, Hours / 2)
        );
        store.Drop(
            "daily.csv",
            "date,count\n"
                + string.Concat(
                    Enumerable.Range(0, 42).Select(d => $"{new DateOnly(2024, 1, 1).AddDays(d):O},{40 + (d % 9)}\n")
                )
        );

        await store.RunAsync(Grouped with { Groups = null });

        Assert.Collection(
            store.Query("SELECT site, detail FROM attention WHERE kind = 'left-out'"),
            doubt =>
                Assert.EndsWith("The forecast has steps of PT1H and leaves it out, since its own are of P1D.", doubt),
            doubt =>
                Assert.Equal(
                    "late|It is not in every sum of 'all'. Its rows run from 22 Jan 2024 to 11 Feb 2024, and the totals lack it for 21 days.",
                    doubt
                ),
            doubt =>
                Assert.EndsWith(
                    "The forecast leaves it out, since its own is for other times, from Mon 22 Jan 2024, 00:00.",
                    doubt
                )
        );
        Assert.Equal(
            ["day|5|False", "month|5|False", "month|6|False", "year|6|False"],
            store.Query("SELECT DISTINCT period, sites, is_complete FROM group_totals ORDER BY ALL")
        );

        // The site that is five hours behind shortens the window, whose mean is still that of its sites' steps.
        Assert.Equal(
            ["4|67|True"],
            store.Query(
                """
                SELECT sites, steps, abs(mean - (
                    SELECT sum(f.mean) FROM forecasts f JOIN sites USING (site) JOIN group_members USING (site)
                    WHERE model = recommended_model AND in_forecast AND timestamp >= start AND timestamp < start + to_hours(steps))) < 1e-6
                FROM group_forecasts WHERE period = 'horizon'
                """
            )
        );
    }

    [Fact]
    public async Task OtherGroups_RefitNothing_AndOneChangedSiteOnlyItself()
    {
        Groups("x,a");
        Drop(Site("a", 1), Site("b", 2));
        store.Drop("c.csv", SampleCsv.Header + Site("c", 3));
        await store.RunAsync(Grouped with { Groups = null });
        var perSite = store.Evaluated / 3;

        await store.RunAsync(Grouped);
        Assert.Equal(0, store.Evaluated);

        await store.Drop("c.csv", SampleCsv.Header + Site("c", 4)).RunAsync(Grouped);
        Assert.Equal(perSite, store.Evaluated);
    }

    [Fact]
    public async Task APartYear_HasItsChangeAndTheDatesOfIt()
    {
        static string Days(string site, int first, int days, int later) =>
            string.Concat(
                Enumerable
                    .Range(first, days)
                    .Select(d => $"{site},{new DateOnly(2022, 1, 1).AddDays(d):O},{(d < 365 ? 10 : later)}\n")
            );
        Drop(Days("a", 0, 455, 12), Days("b", 0, 455, 10), Days("new", 365, 90, 50));

        await store.RunAsync();

        const string Columns = "round(change, 6), round(change_q95, 6), change_first::TEXT, change_last::TEXT";
        Assert.Equal(
            ["a|0.2|0.2|2023-01-01|2023-03-31", "b|0|0|2023-01-01|2023-03-31"],
            store.Query($"SELECT site, {Columns} FROM totals WHERE change IS NOT NULL")
        );
        Assert.Equal(
            ["3|2|0.1|0.1|2023-01-01|2023-03-31"],
            store.Query($"SELECT sites, change_sites, {Columns} FROM group_totals WHERE change IS NOT NULL")
        );
    }

    private static string Site(string name, int seed, int hours = Hours, int first = 0) =>
        SampleCsv.Rows(name, SampleCsv.Counts(seed, hours), first);

    private void Drop(params string[] sites) => store.Drop("counts.csv", SampleCsv.Header + string.Concat(sites));

    private void Groups(string rows) => store.Folder.Write("config/groups.csv", $"group,site\n{rows}\n");
}
