using System.Collections.Concurrent;
using Azure.Storage.Blobs;
using DurableTask.Core;
using Microsoft.Azure.Functions.Worker;
using ServerlessForecast.Pipeline.Work;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Functions.Tests;

/// <summary>Storage that fails for a while, and files that change at the worst moment.</summary>
public sealed class FaultTests(Azurite azurite) : AppFixture(azurite)
{
    private static readonly string Counts = SampleCsv.File("a", 1, 400);

    [Fact]
    public async Task PassingStorageFaults_AreRetried_AndChangeNoResult()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "a.csv", Counts);
        var (requests, spoilt) = (0, new ConcurrentBag<StorageFault>());
        Proxy.Decide = (method, _) =>
        {
            var fault = (Interlocked.Increment(ref requests) % 45) switch
            {
                5 => StorageFault.Busy,
                20 => StorageFault.TimedOut,
                >= 35 and <= 37 when method == "GET" => StorageFault.CutOff,
                _ => StorageFault.None,
            };
            spoilt.Add(fault);
            return fault;
        };

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        Assert.Equal(await ToolsContentsAsync(QuickSettings, Counts), DuckDb.Contents(await ResultsAsync()));
        Assert.Equal(Enum.GetValues<StorageFault>().Except([StorageFault.Forbidden]), spoilt.Distinct().Order());
    }

    [Fact]
    public async Task AFileReplacedWhileItIsRead_IsNeverMixed_AndItsFinalContentWins()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "a.csv", SampleCsv.File("a", 2, 400));
        var reads = 0;
        Proxy.Decide = (method, path) =>
            method == "GET" && path.EndsWith("/incoming/a.csv", StringComparison.Ordinal) && ++reads == 1
                ? StorageFault.CutOff
                : StorageFault.None;
        Proxy.BeforeCut = () => UploadAsync("incoming", "a.csv", Counts);

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        Assert.Equal(await ToolsContentsAsync(QuickSettings, Counts), DuckDb.Contents(await ResultsAsync()));
        Assert.InRange(reads, 2, 10);
    }

    [Fact]
    public async Task AFileReplacedDuringARun_LeavesThatRunWhole_AndTheNextHasTheNewCounts()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "a.csv", SampleCsv.File("a", 2, 200));
        var replacing = new Lazy<Task>(async () =>
            await Host.Triggers.FileDropped(await UploadAsync("incoming", "a.csv", Counts), Host.Client, Token)
        );
        Host.BeforeActivity = (name, _) =>
            (name == nameof(Activities.ListCells) ? replacing.Value : Task.CompletedTask).Wait(Token);

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        Assert.Equal(["ok|376"], DuckDb.Query(await ResultsAsync(), "SELECT status, observed FROM sites"));
        var results = new BlobContainerClient(Account, "results");
        var earlier = results
            .GetBlobs(default, default, "runs/", Token)
            .First(blob => blob.Name.EndsWith("/sites.parquet", StringComparison.Ordinal));
        await results.GetBlobClient(earlier.Name).DownloadToAsync(Folder.Write("earlier/sites.parquet", ""), Token);
        Assert.Equal(["ok|188"], DuckDb.Query(Folder["earlier"], "SELECT status, observed FROM sites"));
    }

    [Fact]
    public async Task ARunThatDiesWhilePublishing_LeavesTheLastResults_AndTheNextCompletesIt()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "a.csv", SampleCsv.File("a", 2, 200));
        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);
        var before = DuckDb.Contents(await ResultsAsync());

        await UploadAsync("incoming", "a.csv", Counts);
        Host.BeforeActivity = (_, input) =>
            _ = input is OutputRequest { Name: "totals" } ? throw new IOException("The worker died.") : "";
        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);
        Assert.Equal(OrchestrationStatus.Failed, (await Host.Client.FinishedRunsAsync()).Single().OrchestrationStatus);
        Assert.Equal(before, DuckDb.Contents(await ResultsAsync()));

        Host.BeforeActivity = (_, _) => { };
        Host.Calls.Clear();
        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        Assert.Equal(await ToolsContentsAsync(QuickSettings, Counts), DuckDb.Contents(await ResultsAsync()));
        Assert.DoesNotContain(Host.Calls, call => call.Input is CellBatch);
        var runs = new BlobContainerClient(Account, "results").GetBlobsByHierarchy(
            default,
            default,
            "/",
            "runs/",
            Token
        );
        Assert.Equal(2, runs.Count());
    }

    [Theory]
    [InlineData("snaive.", "a|ok b|ok")]
    [InlineData("screened.json", "a|ok b|failed")]
    [InlineData("fill-", "a|ok b|failed")]
    public async Task ASitesWorkThatCannotBeStored_FailsTheSameInTheToolAndTheApp(string file, string expected)
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "a.csv", Counts + SampleCsv.Rows("b", SampleCsv.Counts(2, 400)));
        Proxy.Decide = (method, path) =>
            method == "PUT"
            && Uri.UnescapeDataString(path).Split('/') is [.., "cells", ['b', ..], _, var name]
            && name.StartsWith(file, StringComparison.Ordinal)
                ? StorageFault.Forbidden
                : StorageFault.None;

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);
        var apps = DuckDb.Contents(await ResultsAsync());
        await new BlobContainerClient(Account, "work").DeleteAsync(cancellationToken: Token);
        var (_, text) = await ToolAsync("run", "--out", Proxy.Account);

        var latest = await ResultsAsync();
        Assert.Contains("Report: ", text);
        Assert.Equal(apps, DuckDb.Contents(latest));
        Assert.Equal(expected, string.Join(' ', DuckDb.Query(latest, "SELECT site, status FROM sites")));
        Assert.NotEmpty(DuckDb.Query(latest, "FROM attention WHERE kind IN ('no-result', 'failed-model')"));
    }

    [Fact]
    public async Task ACellThatFailedForWantOfStorage_IsMadeGoodByTheNextRun()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "a.csv", Counts);
        Host.BeforeActivity = (_, input) =>
            _ = input is CellBatch { Model: "snaive", Horizons: [6] } ? throw new IOException("Busy.") : "";
        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);
        Assert.Contains("failed", DuckDb.Query(await ResultsAsync(), "SELECT status FROM accuracy"));

        Host.BeforeActivity = (_, _) => { };
        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        Assert.Equal(await ToolsContentsAsync(QuickSettings, Counts), DuckDb.Contents(await ResultsAsync()));
    }
}
