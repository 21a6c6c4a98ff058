using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Publishing;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

/// <summary>How later files and runs build on earlier ones.</summary>
public sealed class StoreHistoryTests : IDisposable
{
    private const string Counts = "SELECT site, observed, missing, mean FROM sites";

    private readonly TestStore store = new TestStore().Drop("first.csv", Csv("a", [2, 2, null, 2]));

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task ALaterFile_ExtendsItsSite_AndAbsentRowsAreOutages()
    {
        await store.RunAsync();

        await store.Drop("second.csv", Csv("a", [4, 4, 4], firstHour: 10)).RunAsync();

        Assert.Equal(["a|6|7|3"], store.Query(Counts));
    }

    [Fact]
    public async Task WhereFilesOverlap_TheNewerCountWins_ButAnOutageErasesNothing()
    {
        await store.Drop("correction.csv", Csv("a", [null, 6, 2, 2])).RunAsync();

        Assert.Equal(["a|4|0|3"], store.Query(Counts));
        Assert.Collection(
            store.Query("SELECT detail FROM attention WHERE kind = 'files-disagree'"),
            detail => Assert.Contains("disagree at 1 step", detail),
            detail => Assert.StartsWith("A newer file is blank at 1 step", detail)
        );
        Assert.Contains("disagree at 1 step", store.Query("SELECT note FROM sites").Single());
    }

    [Theory]
    [InlineData(true, 72)]
    [InlineData(false, 300)]
    public async Task OfAnHourlyAndADailyFile_TheNewerWins(bool isHourlyNewer, int total)
    {
        string[] files =
        [
            SampleCsv.Header + "b,2024-01-01,100\nb,2024-01-02,100\nb,2024-01-03,100\n",
            Csv("b", [.. Enumerable.Repeat<int?>(1, 72)]),
        ];
        store.Drop("oldest.csv", Csv("b", [.. Enumerable.Repeat<int?>(2, 72)]));

        await store.Drop("x.csv", files[isHourlyNewer ? 0 : 1]).Drop("a.csv", files[isHourlyNewer ? 1 : 0]).RunAsync();

        Assert.Equal([$"{total}"], store.Query("SELECT total FROM totals WHERE site = 'b' AND period = 'year'"));
    }

    [Fact]
    public async Task AFileDroppedAgain_ReplacesItsCounts_AndARemovedOneTakesThemAlong()
    {
        await store.Drop("other.csv", Csv("c", [1])).RunAsync();
        File.Delete(store.Folder["incoming/other.csv"]);

        await store.Drop("first.csv", Csv("b", [5])).RunAsync();

        Assert.Equal(["b|1|0|5"], store.Query(Counts));
        Assert.Single(Directory.GetFiles(store.Folder["series"], "*.parquet", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task ARefusedReplacement_LeavesANoteAndTheEarlierCounts_UntilItIsMended()
    {
        await store.RunAsync();

        var manifest = await store.Drop("first.csv", SampleCsv.Header + "a,2024-01-01,lots\n").RunAsync();

        Assert.Equal(["a|3|1|2"], store.Query(Counts));
        Assert.Equal(2, manifest.Inputs.Single().Refusal!.Line);
        Assert.StartsWith(
            "file: first.csv\nline: 2\ncause: 'lots' in the column 'count' is not a count.\nremedy: ",
            File.ReadAllText(store.Folder["rejected/first.csv.txt"])
        );

        await store.Drop("first.csv", Csv("a", [7])).RunAsync();

        Assert.Equal(["a|1|0|7"], store.Query(Counts));
        Assert.False(File.Exists(store.Folder["rejected/first.csv.txt"]));
    }

    [Fact]
    public async Task FilesOnDifferentGrids_AreSummedToTheLongest_EvenWeeksAndMonths()
    {
        static string Days(string site, string dates) =>
            string.Concat(dates.Split(' ').Select(date => $"{site},2024-{date},48\n"));
        store.Drop("first.csv", Csv("a", [.. Enumerable.Repeat<int?>(2, 30)]) + Days("b", "01-01 01-08 01-15"));

        await store
            .Drop("more.csv", SampleCsv.Header + Days("a", "01-03 01-04 01-05") + Days("b", "02-01 03-01 04-01"))
            .RunAsync();

        Assert.Equal(
            ["a|ok|P1D|4|48", "b|ok|P1M|3|48"],
            store.Query("SELECT site, status, interval, observed, mean FROM sites")
        );
        Assert.Equal(["a|204", "b|288"], store.Query("SELECT site, observed FROM totals WHERE period = 'year'"));
    }

    [Fact]
    public async Task AnInterval_IsSummedAcrossFiles_AndAStepWithAMissingPartIsMissing()
    {
        store
            .Drop("first.csv", Csv("a", [9, 1, 1, 1], firstHour: 1))
            .Drop("second.csv", Csv("a", [2, 3, null, 4, 4], firstHour: 5));

        await store.RunAsync(TestStore.Quick with { Interval = "2h" });

        Assert.Equal(["0|null", "2|2", "4|3", "6|null", "8|8"], store.Query("SELECT local_hour, observed FROM filled"));
    }

    [Fact]
    public async Task APatternInTheSettings_DecidesForItsFilesAlone_AndAChangeToItIsNoticed()
    {
        store.Drop("us/b.csv", "date,count\n01/02/2024,1\n");
        Assert.Contains("dateOrder", (await store.RunAsync()).Inputs[^1].Refusal!.Remedy);

        await store.RunAsync(SettingsFile.Parse("""{"models": ["mean"], "files": {"us/*": {"dateOrder": "mdy"}}}"""));

        Assert.Equal(["a|2024-01-01", "us|2024-01-02"], store.Query("SELECT site, first::DATE::VARCHAR FROM sites"));
    }

    [Fact]
    public async Task AnotherRelease_ReadsEveryFileAgain_RefusedOnesToo()
    {
        await store.Drop("bad.csv", "no counts here").RunAsync();
        Assert.Empty(await ScanStep.RunAsync(store.Store, TestStore.Quick, TestContext.Current.CancellationToken));

        foreach (var record in Directory.GetFiles(store.Folder["series/sources"]))
        {
            File.WriteAllText(
                record,
                File.ReadAllText(record).Replace("\"readBy\": \"", "\"readBy\": \"earlier ", StringComparison.Ordinal)
            );
        }

        Assert.Equal(
            ["bad.csv", "first.csv"],
            await ScanStep.RunAsync(store.Store, TestStore.Quick, TestContext.Current.CancellationToken)
        );
    }

    [Theory]
    [InlineData("a", 0, 6, false)]
    [InlineData("a", 0, 2, true)]
    [InlineData("a", 1, 6, true)]
    [InlineData("b", 0, 6, true)]
    public async Task AReplacementInTheStore_RaisesADoubtIfItCoversLess(
        string site,
        int firstHour,
        int hours,
        bool isInDoubt
    )
    {
        await store.RunAsync();

        var manifest = await store
            .Drop("first.csv", Csv(site, [.. Enumerable.Repeat<int?>(1, hours)], firstHour))
            .RunAsync();

        Assert.Equal(
            isInDoubt,
            manifest.Attention.Any(doubt => doubt is { Kind: DoubtKind.ReplacedCounts, File: "first.csv" })
        );
    }

    [Fact]
    public async Task OnlyNewWork_IsEvaluated_AndWorkIsSafeToDelete()
    {
        await store.Drop("b.csv", SampleCsv.File("b", 1, 500)).RunAsync();

        await store.Drop("c.csv", SampleCsv.File("c", 2, 500)).RunAsync();

        var reused = DuckDb.Contents(store.Latest);
        Assert.Equal(2, store.Evaluated);
        Directory.Delete(store.Folder["work"], recursive: true);
        await store.RunAsync();
        Assert.Equal(6, store.Evaluated);
        Assert.Equal(reused, DuckDb.Contents(store.Latest));
    }

    [Fact]
    public async Task AnyOneKindOfWork_CanExpireAlone()
    {
        await store.Drop("b.csv", SampleCsv.File("b", 1, 500)).Drop("c.csv", SampleCsv.File("c", 2, 500)).RunAsync();
        var expected = DuckDb.Contents(store.Latest);

        foreach (var kind in "screened.json donor.bin donor-* trial-* fill-* mean.*".Split(' '))
        {
            foreach (var pattern in new[] { kind, "*.zip" })
            {
                Array.ForEach(
                    Directory.GetFiles(store.Folder["work"], pattern, SearchOption.AllDirectories),
                    File.Delete
                );
            }

            await store.RunAsync();
            Assert.Equal(expected, DuckDb.Contents(store.Latest));
        }
    }

    [Theory]
    [InlineData("*", 0)]
    [InlineData("*", 0.5)]
    [InlineData("*.zip", 1)]
    [InlineData("*.json", 1)]
    [InlineData("*.bin", 1)]
    public async Task DamagedWork_IsOnlyMadeAgain(string pattern, double kept)
    {
        await store.Drop("b.csv", SampleCsv.File("b", 1, 500)).Drop("c.csv", SampleCsv.File("c", 2, 500)).RunAsync();
        var expected = DuckDb.Contents(store.Latest);
        string[] Files(string name) =>
            Directory.GetFiles(store.Folder["work/cells"], name, SearchOption.AllDirectories);
        foreach (var path in Files(pattern).Union(Files("*.zip")))
        {
            // A file that keeps its length has one bit changed, which leaves most of them well formed.
            var bytes = File.ReadAllBytes(path);
            bytes[bytes.Length * 3 / 4] ^= 1;
            File.WriteAllBytes(path, bytes[..(int)(kept * bytes.Length)]);
        }

        await store.RunAsync();

        Assert.Equal(expected, DuckDb.Contents(store.Latest));
    }

    [Fact]
    public async Task Work_DoesNotGrowWithTheRuns()
    {
        store.Drop("steady.csv", SampleCsv.File("steady", 1, 500));
        store.Folder.Write("work/runs/20200101T000000000Z-abcdef/plan.json", "{}");
        var files = new List<int>();
        for (var night = 0; night < 5; night++)
        {
            await store.Drop("b.csv", SampleCsv.File("b", 2, 500 + (24 * night))).RunAsync();
            files.Add(Directory.GetFiles(store.Folder["work"], "*", SearchOption.AllDirectories).Length);
        }

        Assert.Equal(files[1], files[^1]);
        Assert.Equal(2, store.Evaluated);
        Assert.Equal(
            ["cells", "drafts", "locks"],
            Directory.GetDirectories(store.Folder["work"]).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public async Task OldAndUnfinishedRuns_ArePruned_AndAUsersFolderIsNot()
    {
        var settings = TestStore.Quick with { KeepRuns = 2 };
        store.Folder.Write("results/runs/20200101T000000000Z-abcdef/sites.parquet", "half");
        store.Folder.Write("results/runs/mine/notes.txt", "keep");

        Manifest[] runs =
        [
            await store.RunAsync(settings),
            await store.RunAsync(settings),
            await store.RunAsync(settings),
        ];

        Assert.Equal(
            [runs[1].RunId, runs[2].RunId, "mine"],
            Directory.GetDirectories(store.Folder["results/runs"]).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public async Task Latest_HoldsTheNewestRunAndNothingElse()
    {
        var older = await store.RunAsync(TestStore.Quick with { Csv = true, KeepBacktests = true });
        var newer = await store.RunAsync();

        await PublishStep.RunAsync(store.Store, older.RunId, 1, TestContext.Current.CancellationToken);

        Assert.Equal([newer.RunId], store.Query("SELECT run_id FROM sites"));
        Assert.Equal(Names(store.Folder[StoreLayout.Results(newer.RunId)]), Names(store.Latest));
        Assert.Contains("backtests.csv", Names(store.Folder[StoreLayout.Results(older.RunId)]));
    }

    [Theory]
    [InlineData("series/sources")]
    [InlineData("results/latest")]
    public async Task ANewerFormat_IsRefusedClearly(string folder)
    {
        await store.RunAsync();
        File.WriteAllText(
            Directory.GetFiles(store.Folder[folder], "*.json").Single(),
            """{"formatVersion": 2, "name": {}}"""
        );

        var refusal = await Assert.ThrowsAsync<StoreException>(() => store.RunAsync());

        Assert.Contains("has format version 2", refusal.Message);
    }

    private static string Csv(string site, int?[] counts, int firstHour = 0) =>
        SampleCsv.Header + SampleCsv.Rows(site, counts, firstHour);

    private static IEnumerable<string?> Names(string folder) =>
        Directory.GetFiles(folder).Select(Path.GetFileName).Order();
}
