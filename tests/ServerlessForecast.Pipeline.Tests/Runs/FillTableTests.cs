using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public sealed class FillTableTests : IDisposable
{
    private const string Ranges = "start::TIMESTAMP::VARCHAR, \"end\"::TIMESTAMP::VARCHAR, steps";

    private static readonly Settings Quick = new()
    {
        Models = ["mean"],
        Horizons = [6],
        Folds = 1,
    };

    private readonly TestStore store = new();

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task ObservedCounts_StandUnchanged_AndEveryTableAddsUp()
    {
        await store.Drop("a.csv", SampleCsv.File("a", 1, 1500)).RunAsync(Quick with { Imputations = 5, YearStart = 2 });

        Assert.Equal(
            ["1500|0"],
            store.Query(
                $"""
                SELECT count(*), count(*) FILTER (is_imputed <> (count IS NULL) OR observed IS DISTINCT FROM count OR value <> count OR value IS NULL)
                FROM filled JOIN read_csv('{store.Folder["incoming/a.csv"]}') USING (timestamp)
                """
            )
        );
        Assert.Equal(
            ["day|63|True", "month|3|True", "year|2|True"],
            store.Query(
                """
                SELECT period, count(*), abs(sum(total) - (SELECT sum(value) FROM filled)) < 1e-6 AND bool_and(total BETWEEN q05 AND q95)
                FROM totals GROUP BY 1 ORDER BY 1
                """
            )
        );
        Assert.Equal(
            ["15|True"],
            store.Query(
                """
                SELECT count(*), bool_and(abs(total - (SELECT sum(value) FROM filled WHERE timestamp >= start AND timestamp < "end")) < 1e-9) FROM gaps
                """
            )
        );
        Assert.Equal(
            ["5|450|True"],
            store.Query(
                "SELECT max(imputation), count(*), bool_and(is_imputed AND i.value = round(i.value)) FROM imputations i JOIN filled USING (timestamp)"
            )
        );
    }

    [Fact]
    public async Task TheTrial_ComparesTheMethodsAskedFor_AndTheFirstFills()
    {
        await store
            .Drop("a.csv", SampleCsv.File("a", 1, 1500))
            .RunAsync(Quick with { Fill = ["acp-2-1", "seasonal", "interpolation"] });

        Assert.Equal(["acp-2-1"], store.Query("SELECT DISTINCT method FROM gaps"));
        Assert.Equal(
            ["seasonal|3"],
            store.Query("SELECT arg_min(method, rmse), count(*) FROM imputation_accuracy WHERE steps = 24")
        );
    }

    [Fact]
    public async Task AKnownOutage_TakesEveryStepThatItTouches_AndIsNeverScored()
    {
        store.Folder.Write(
            "config/outages.csv",
            "site,start,end\na,2024-01-02T10:30,2024-01-02T12:00\n,2024-01-05,2024-01-05\nb,2024-01-01,2024-01-09\na,2020-01-01,2020-01-02\na,2030-01-01,2030-01-02\n"
        );

        var manifest = await store
            .Drop(
                "a.csv",
                SampleCsv.Header + SampleCsv.Rows("a", Enumerable.Range(0, 124).Select(hour => (int?)(hour % 7)))
            )
            .RunAsync(Quick with { Outages = "outages.csv" });

        Assert.Equal(
            ["2024-01-02 10:00:00|2024-01-02 12:00:00|2", "2024-01-05 00:00:00|2024-01-06 00:00:00|24"],
            store.Query($"SELECT {Ranges} FROM gaps")
        );
        Assert.Equal(["4"], store.Query("SELECT n FROM accuracy"));
        Assert.Contains("'b', which has no counts", manifest.Warnings.Single());
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 200)]
    public async Task ADeadRun_IsFlagged_AndBecomesAnOutageOnlyOnRequest(bool isOutage, int missing)
    {
        var counts = Enumerable.Range(0, 1500).Select(hour => (int?)(hour is >= 600 and < 800 ? 0 : 3 + (hour % 5)));

        await store
            .Drop("a.csv", SampleCsv.Header + SampleCsv.Rows("a", counts))
            .RunAsync(Quick with { DeadAsOutage = isOutage });

        Assert.Equal(
            ["dead-counter|2024-01-26 00:00:00|2024-02-03 08:00:00|200"],
            store.Query($"SELECT kind, {Ranges} FROM flags")
        );
        Assert.Equal(
            [$"{missing}|{missing * 5}"],
            store.Query("SELECT missing, round(imputed, -2) FROM totals WHERE period = 'year'")
        );
    }

    [Fact]
    public async Task ANeighboursNewFile_ChangesTheFill_EvenIfItStartsLater()
    {
        var random = new Random(1);
        int[] weather = [.. Enumerable.Range(0, 100).Select(day => day == 80 ? 40 : random.Next(4, 20))];
        IEnumerable<int?> Counts(int first, int dark) =>
            Enumerable
                .Range(first, 2400 - first)
                .Select(hour => hour / 24 == dark ? null : (int?)(weather[hour / 24] + random.Next(-3, 4)));
        await store.Drop("a.csv", SampleCsv.Header + SampleCsv.Rows("a", Counts(0, 80))).RunAsync(Quick);
        Assert.Equal(["False"], store.Query("SELECT total > 24 * 25 FROM gaps"));

        await store
            .Drop("b.csv", SampleCsv.Header + SampleCsv.Rows("b", Counts(107, -1), firstHour: 107))
            .RunAsync(Quick);

        Assert.Equal(["True"], store.Query("SELECT total > 24 * 25 FROM gaps"));
    }
}
