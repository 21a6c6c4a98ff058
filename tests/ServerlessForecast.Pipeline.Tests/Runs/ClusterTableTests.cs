using System.Globalization;
using MathNet.Numerics.Distributions;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public sealed class ClusterTableTests : IDisposable
{
    private const int Week = 168;

    /// <summary>The counts end on a Friday.</summary>
    private const int Hours = (4 * Week) + (5 * 24);

    private readonly TestStore store = new();

    [Fact]
    public async Task SitesAndGroups_AreSortedByTheirWeeks_InTheTableAndTheReport()
    {
        DropNetwork().Drop("zeros.csv", SampleCsv.Header + SampleCsv.Rows("zeros", Enumerable.Repeat<int?>(0, Hours)));
        store.Folder.Write(
            "config/groups.csv",
            "group,site\nnorth,beach 0\nnorth,beach 1\nsouth,beach 2\neast,<ramp>*\nnowhere,zeros\n"
        );

        await store.RunAsync(TestStore.Quick with { Groups = "groups.csv" });

        Assert.Equal(
            [
                "group|1|north,south",
                "group|2|east",
                "group|0|nowhere",
                "site|1|beach 0,beach 1,beach 2",
                "site|2|<ramp> 0,<ramp> 1",
                "site|0|zeros",
            ],
            store.Query(
                "SELECT level, coalesce(cluster, 0), string_agg(name, ',' ORDER BY name) FROM clusters GROUP BY level, cluster ORDER BY level, cluster"
            )
        );
        Assert.Equal(["0"], store.Query("SELECT count(*) FROM clusters WHERE membership NOT BETWEEN 0.8 AND 1"));
        var report = await File.ReadAllTextAsync(
            Path.Join(store.Latest, "report.html"),
            TestContext.Current.CancellationToken
        );
        Assert.Matches("Cluster 2</strong>, 2 sites:\\s+<a [^>]+>&lt;ramp&gt;", report);
        Assert.Contains("The usual week of cluster 2", report, StringComparison.Ordinal);
    }

    /// <summary>Its file has a row for every hour, as a column of a wide file has.</summary>
    [Fact]
    public async Task ANewSite_IsForecastFromTheClusters_WithANote_AndFollowsTheirCounts()
    {
        const string Weekend = "SELECT round(sum(mean)) FROM forecasts WHERE site = 'new' AND model = 'auto'";
        var settings = new Settings
        {
            Models = ["auto"],
            Horizons = [48],
            Folds = 1,
        };
        var counts = Counts(9, hour => 2 * Beach(hour)).Select((count, hour) => hour < 4 * Week ? null : count);
        await DropNetwork().Drop("new.csv", SampleCsv.Header + SampleCsv.Rows("new", counts)).RunAsync(settings);

        var weekend = double.Parse(store.Query(Weekend)[0], CultureInfo.InvariantCulture);
        Assert.InRange(weekend / Enumerable.Range(Hours, 48).Sum(hour => 2 * Beach(hour)), 0.7, 1.3);
        Assert.All(["forecasts", "forecast_totals", "sites"], table =>
            Assert.Equal(["new"], store.Query($"SELECT DISTINCT site FROM {table} WHERE note LIKE '%under two weeks%'"))
        );

        await store
            .Drop("beach 0.csv", SampleCsv.Header + SampleCsv.Rows("beach 0", Counts(0, hour => Beach(hour % 24))))
            .RunAsync(settings);
        Assert.NotEqual([$"{weekend}"], store.Query(Weekend));
    }

    /// <summary>Their results are by day, since their older files are.</summary>
    [Fact]
    public async Task ANewDailySite_LearnsFromSitesThatChangedFromDaysToHours()
    {
        static string Days(string site, int first, int days, int count) =>
            string.Concat(
                from day in Enumerable.Range(first, days)
                select SampleCsv.Rows(site, [count + (day % 7)], firstHour: 24 * day)
            );
        for (var site = 0; site < 3; site++)
        {
            store
                .Drop($"days {site}.csv", SampleCsv.Header + Days($"beach {site}", -28, 28, 40 + site))
                .Drop($"hours {site}.csv", SampleCsv.Header + SampleCsv.Rows($"beach {site}", Counts(site, Beach)));
        }

        await store
            .Drop("new.csv", SampleCsv.Header + Days("new", (Hours / 24) - 5, 5, 80))
            .RunAsync(TestStore.Quick with { Models = ["auto"], Horizons = [7] });

        Assert.Equal(["new"], store.Query("SELECT site FROM sites WHERE note LIKE '%under two weeks%'"));
    }

    public void Dispose() => store.Dispose();

    private static double Beach(int hour) => hour % 24 is >= 11 and < 18 ? (hour % Week >= 5 * 24 ? 15 : 5) : 0.05;

    private static IEnumerable<int?> Counts(int seed, Func<int, double> mean)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Hours).Select(hour => Poisson.Sample(random, mean(hour)))];
    }

    private TestStore DropNetwork()
    {
        for (var site = 0; site < 3; site++)
        {
            store.Drop($"beach {site}.csv", SampleCsv.Header + SampleCsv.Rows($"beach {site}", Counts(site, Beach)));
        }

        var ramps = Enumerable
            .Range(0, 2)
            .Select(site =>
                SampleCsv.Rows($"<ramp> {site}", Counts(5 + site, hour => hour % 24 is >= 4 and < 8 ? 6 : 0.05))
            );
        return store.Drop("ramps.csv", SampleCsv.Header + string.Concat(ramps));
    }
}
