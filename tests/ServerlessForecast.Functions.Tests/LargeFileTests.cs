using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Specialized;
using Microsoft.Azure.Functions.Worker;
using ServerlessForecast.LocalHost;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Functions.Tests;

/// <summary>A file that is too much for a worker fails alone, and is not blamed.</summary>
public sealed class LargeFileTests(Azurite azurite) : AppFixture(azurite)
{
    private protected override HostSetup Setup => base.Setup with { ScratchMiB = "1" };

    protected override bool IsWorker => false;

    [Fact]
    public async Task FilesDroppedTogether_AreReadOneAtATime()
    {
        var blobs = await Task.WhenAll(
            "abc".Select(name => UploadAsync("incoming", $"{name}.csv", SampleCsv.Header + "a,2024-01-01,lots\n"))
        );
        var steps = new ConcurrentQueue<char>();
        Proxy.Decide = (method, path) =>
        {
            if (method == "GET" && path.Contains("/incoming/", StringComparison.Ordinal))
            {
                steps.Enqueue('(');
            }
            else if (method == "PUT" && path.Contains("/rejected/", StringComparison.Ordinal))
            {
                steps.Enqueue(')');
            }

            return StorageFault.None;
        };

        await Task.WhenAll(blobs.Select(blob => Host.Triggers.FileDropped(blob, Host.Client, Token)));

        Assert.Equal("()()()", string.Concat(steps));
    }

    [Fact]
    public async Task FilesThatOutgrowTheDisk_AsStoredOrUnpacked_FailAlone()
    {
        await Host.StartAsync();
        await UploadGoodFileAsync();
        var counts = SampleCsv.File("b", 1, 60_000);
        await UploadAsync("incoming", "b.csv.gz", Packed(counts));

        await Host.Triggers.FileDropped(await UploadAsync("incoming", "c.csv", counts), Host.Client, Token);

        await AssertUnreadAsync("disk space ran out", "b.csv.gz", "c.csv");
    }

    [Fact]
    public async Task AFileThatOutgrowsTheMemory_FailsAlone()
    {
        await UploadGoodFileAsync();

        // JSON is held whole, so these 110 MB meet the limit at once.
        var rows = string.Concat(Enumerable.Repeat("""{"time": "2024-01-01T00:00:00", "count": 1},""", 25_000));
        await UploadAsync("incoming", "b.json.gz", Packed(["[", .. Enumerable.Repeat(rows, 100), "{}]"]));
        var small = Setup with { ScratchMiB = null, HeapBytes = 96 << 20 };
        using var worker = await WorkerProcess.StartAsync(small, _ => { });

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        await AssertUnreadAsync("memory ran out", "b.json.gz");
    }

    [Fact]
    public async Task AFileThatKeepsKillingTheWorker_IsLeftOut_UntilItIsUploadedAgain()
    {
        await UploadGoodFileAsync();
        await UploadAsync("incoming", "b.csv", SampleCsv.File("b", 2, 200));
        for (var delivery = 0; delivery < 2; delivery++)
        {
            var starting = WorkerProcess.StartAsync(Setup with { Dropped = "b.csv" }, _ => { });
            Proxy.Decide = (method, path) =>
            {
                if (method == "PUT" && path.Contains("/series/counts", StringComparison.Ordinal))
                {
                    starting.Result.Process.Kill();
                    starting.Result.Process.WaitForExit();
                }

                return StorageFault.None;
            };
            using var worker = await starting;
            await worker.Process.WaitForExitAsync(Token);
            await ExpireLeasesAsync();
        }

        Proxy.Decide = (_, _) => StorageFault.None;
        await Host.StartAsync();
        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);
        await AssertUnreadAsync("worker kept dying", "b.csv");

        var again = await UploadAsync("incoming", "b.csv", SampleCsv.File("b", 2, 200));
        await Host.Triggers.FileDropped(again, Host.Client, Token);
        Assert.Equal(["a", "b"], DuckDb.Query(await ResultsAsync(), "SELECT site FROM sites"));
    }

    private static BinaryData Packed(params IEnumerable<string> texts)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            foreach (var text in texts)
            {
                gzip.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return new BinaryData(bytes.ToArray());
    }

    private async Task UploadGoodFileAsync()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "a.csv", SampleCsv.File("a", 1, 200));
    }

    /// <summary>Spares the test the half minute after which a dead worker's locks lapse.</summary>
    private async Task ExpireLeasesAsync()
    {
        var work = new BlobContainerClient(Account, "work");
        await foreach (var held in work.GetBlobsAsync(default, default, "locks/", Token))
        {
            await work.GetBlobClient(held.Name).GetBlobLeaseClient().BreakAsync(TimeSpan.Zero, null, Token);
        }
    }

    private async Task AssertUnreadAsync(string cause, params string[] files)
    {
        var latest = await ResultsAsync();
        Assert.Equal(["a|ok"], DuckDb.Query(latest, "SELECT site, status FROM sites"));
        Assert.Equal(files, DuckDb.Query(latest, $"SELECT file FROM attention WHERE detail LIKE '%{cause}%'"));
        Assert.False(await new BlobContainerClient(Account, "rejected").ExistsAsync(Token));
    }
}
