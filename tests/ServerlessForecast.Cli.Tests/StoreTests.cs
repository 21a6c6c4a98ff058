using System.Text.Json;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Cli.Tests;

/// <summary>What later commands do to the counts and settings of earlier ones.</summary>
public sealed class StoreTests : IDisposable
{
    private const string Zones = "SELECT site, timezone FROM sites";
    private const string Totals =
        "SELECT site, sum(observed) FROM totals WHERE period = 'year' GROUP BY ALL ORDER BY ALL";

    private readonly TempFolder folder = new();

    private IEnumerable<string> Stored =>
        Directory
            .GetFiles(folder["out/incoming"], "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder["out/incoming"], path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task AZone_StaysWithItsFiles_UntilItIsCorrected()
    {
        await RunAsync(Site("a"), "--timezone", "Australia/Perth");

        var second = await RunAsync(Site("b"));
        await RunAsync(Site("c"), "--timezone", "Pacific/Auckland");
        await RunAsync(Site("a", seed: 2));

        Assert.Contains("Without a zone, 'b.csv' took that of the other files, Australia/Perth.", second.Error);
        Assert.Equal(["a|Australia/Perth", "b|Australia/Perth", "c|Pacific/Auckland"], Query(Zones));

        await RunAsync("--timezone", "Asia/Tokyo");
        await RunAsync();
        Assert.Equal(["a|Asia/Tokyo", "b|Asia/Tokyo", "c|Asia/Tokyo"], Query(Zones));
    }

    [Fact]
    public async Task AKeptZone_IsThatOfTheOutagesToo_AndIsFoundInAStoreThatDidNotKeepIt()
    {
        await RunAsync(Site("a"), "--timezone", "Australia/Perth");
        File.Delete(folder["out/config/file-flags.json"]);

        await RunAsync("--outages", folder.Write("o.csv", "start,end\n2024-01-01T10:00,2024-01-01T12:00\n"));

        Assert.Equal(["a|Australia/Perth"], Query(Zones));
        Assert.Equal(["10", "11"], Query("SELECT local_hour FROM filled WHERE is_imputed"));
    }

    [Fact]
    public async Task TheSettingsZone_HoldsForFilesThatNoFlagGaveOne()
    {
        folder.Write("out/config/settings.json", """{"timezone": "Australia/Perth"}""");
        await RunAsync(Site("a"));

        await RunAsync(Site("b"), "--timezone", "Asia/Tokyo");
        Assert.Equal(["a|Australia/Perth", "b|Asia/Tokyo"], Query(Zones));

        folder.Write("out/config/settings.json", """{"timezone": "Europe/Berlin"}""");
        Assert.Contains("The zone Asia/Tokyo stays with 'b.csv'.", (await RunAsync()).Error);
        Assert.Equal(["a|Europe/Berlin", "b|Asia/Tokyo"], Query(Zones));
    }

    [Fact]
    public async Task ARunThatDropsSettings_SaysSo_AndSavedOnesStay()
    {
        const string Earlier =
            """{"$schema": "s.json", "files": {"*": {"date-order": "dmy"}}, "modelOptions": {"croston": {"alpha": 0.1}} /* mine */}""";
        folder.Write("out/config/settings.json", Earlier);
        var outages = folder.Write("o.csv", "date\n2024-01-01\n");
        await RunAsync(Site("a"), "--year-start", "7", "--outages", outages);

        Assert.Contains("this one lacks: outages, yearStart.", (await RunAsync()).Error);

        await RunAsync("--year-start", "7", "--outages", outages, "--save-settings");
        var later = await ToolResult.OfAsync("run", "--out", folder["out"]);

        Assert.DoesNotContain("lacks", later.Error);
        Assert.Equal(["2023-07-01|24"], Query("SELECT local_date::TEXT, missing FROM totals WHERE period = 'year'"));
        Assert.Equal(Earlier, File.ReadAllText(folder["out/config/settings.earlier.json"]));
        var saved = JsonElement.Parse(File.ReadAllText(folder["out/config/settings.json"]));
        Assert.Equal(
            ("s.json", "dmy"),
            (
                saved.GetProperty("$schema").GetString(),
                saved.GetProperty("files").GetProperty("*").GetProperty("dateOrder").GetString()
            )
        );
    }

    [Theory]
    [InlineData("2025", "1 2 3 4", 48, "2025/counts.csv counts.csv", 20)]
    [InlineData("new", "3 4 5 6", 2, "counts.csv data 2/counts.csv", 21)]
    [InlineData("new", "5 6 7 8", 0, "counts.csv data 2/counts.csv", 26)]
    [InlineData("new", "1 2 3 4 5", 0, "counts.csv", 15)]
    [InlineData("new", "1 2 9 4", 0, "counts.csv", 16)]
    [InlineData("new", "1 2 - 4", 0, "counts.csv", 7)]
    public async Task AFileOfAStoredName_ReplacesItOnlyAsALaterVersion(
        string place,
        string counts,
        int firstHour,
        string stored,
        int total
    )
    {
        await RunAsync(Counts("2024", "1 2 3 4", 0));

        await RunAsync(Counts(place, counts, firstHour));
        await RunAsync(Counts(place, counts, firstHour));

        Assert.Equal(stored, string.Join(' ', Stored));
        Assert.Equal([$"counts|{total}"], Query(Totals));
    }

    [Fact]
    public async Task AReplacementThatCoversLess_IsMadeWhenAskedFor_AndRaisesADoubt()
    {
        await RunAsync(Counts("old", "1 2 3 4", 0));

        var result = await RunAsync(Counts("new", "1 2 3", 0), "--replace");

        Assert.Equal(["counts|6"], Query(Totals));
        Assert.Contains("It replaced a file of its name that had more rows for 'counts'.", result.Error);
        await RunAsync();
        Assert.Equal(["counts.csv"], Query("SELECT file FROM attention WHERE kind = 'replaced-counts'"));
        await RunAsync(Counts("new", "1 2 3", 0), "--replace");
        Assert.Empty(Query("SELECT file FROM attention WHERE kind = 'replaced-counts'"));
    }

    [Fact]
    public async Task ReadingFlagsWithoutAFile_HoldForTheStoredOnes_ButNeverJoinTheirSites()
    {
        await RunAsync(folder.Write("a.csv", "date,count\n01/02/2024,1\n"), "--site", "north");
        await RunAsync(folder.Write("b.csv", "date,count\n03/04/2024,1\n"));

        var (joined, ordered) = (await RunAsync("--site", "south"), await RunAsync("--date-order", "mdy"));

        Assert.Equal((2, 0), (joined.Exit, ordered.Exit));
        Assert.Contains("hold for all 2 stored file(s)", ordered.Error);
        Assert.Equal(["b|2024-03-04", "north|2024-01-02"], Query("SELECT site, first::DATE::TEXT FROM sites"));
    }

    [Fact]
    public async Task RunsAtOnce_TakeTurns_AndTheLastHasEveryFile()
    {
        string[] sites = [Site("a"), Site("b"), Site("c"), Site("d")];

        var results = await Task.WhenAll(sites.Select(site => Task.Run(() => RunAsync(site))));

        Assert.All(results, result => Assert.Equal(0, result.Exit));
        Assert.Equal(
            ["1", "2", "3", "4"],
            Directory
                .GetDirectories(folder["out/results/runs"])
                .Order()
                .Select(run => DuckDb.Query(run, "SELECT count(*) FROM sites")[0])
        );
        var manifest = JsonElement.Parse(File.ReadAllText(folder["out/results/latest/manifest.json"]));
        Assert.Equal([$"{manifest.GetProperty("runId")}|4"], Query("SELECT run_id, count(*) FROM sites GROUP BY ALL"));
    }

    [Fact]
    public async Task TheToolAndTheApp_WaitForEachOther()
    {
        var (store, token, waiting) = (
            new FolderStore(folder["out"]),
            TestContext.Current.CancellationToken,
            new TaskCompletionSource()
        );
        Task<Admission> EnterAsync() =>
            RunTurns.EnterAsync(store, "app", DateTimeOffset.UtcNow, _ => Task.FromResult(false), token);
        await EnterAsync();

        var holding = RunTurns.HoldAsync(store, TimeProvider.System, _ => waiting.SetResult(), token);
        Assert.Same(waiting.Task, await Task.WhenAny(waiting.Task, holding));
        await RunTurns.LeaveAsync(store, "app", token);
        await using (await holding)
        {
            Assert.False((await EnterAsync()).HasTurn);
        }

        Assert.True((await EnterAsync()).HasTurn);
    }

    private string Site(string name, int seed = 1) => folder.Write($"{name}.csv", SampleCsv.File(name, seed, 36));

    private string Counts(string place, string counts, int firstHour) =>
        folder.Write(
            $"{place}/counts.csv",
            "time,count\n"
                + string.Concat(
                    counts
                        .Split(' ')
                        .Select(
                            (count, i) => $"{new DateTime(2024, 1, 1).AddHours(firstHour + i):s},{count.Trim('-')}\n"
                        )
                )
        );

    private Task<ToolResult> RunAsync(params string[] arguments) =>
        ToolResult.OfAsync(["run", .. arguments, "--out", folder["out"], "--models", "mean", "--horizons", "1"]);

    private IReadOnlyList<string> Query(string sql) => DuckDb.Query(folder["out/results/latest"], sql);
}
