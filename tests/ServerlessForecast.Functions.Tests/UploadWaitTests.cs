using Azure.Storage.Blobs;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Functions.Tests;

public sealed class UploadWaitTests(Azurite azurite) : AppFixture(azurite)
{
    private static readonly string Counts = SampleCsv.File("a", 1, 200);

    [Fact]
    public async Task Upload_WaitsForARunWithItsFiles_EvenIfOnlyTheirFlagsAreNew()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        var file = Folder.Write("a.csv", Counts.Replace("site,", "").Replace("\"a\",", ""));
        foreach (var site in new[] { "north", "south" })
        {
            var (exit, text) = await UploadAndWaitAsync(file, "--site", site);
            await ToolAsync("fetch", Account, "--out", Folder["mine"]);

            var run = DuckDb.Query(Folder["mine/results/latest"], "SELECT run_id, site FROM sites").Single().Split('|');
            Assert.Equal((0, site), (exit, run[1]));
            Assert.Contains($"Run {run[0]} is in", text);
        }

        Assert.Single(new BlobContainerClient(Account, "incoming").GetBlobs(cancellationToken: Token));
    }

    [Fact]
    public async Task Upload_ShowsTheStages()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        var seen = new TaskCompletionSource();
        var (reads, isEvaluating) = (0, false);
        Host.BeforeActivity = (name, _) =>
        {
            if (name == nameof(Activities.ListCells))
            {
                isEvaluating = true;
                seen.Task.Wait(TimeSpan.FromMinutes(1), Token);
            }
        };
        Proxy.Decide = (method, path) =>
        {
            if (isEvaluating && method == "GET" && path.EndsWith("stage.txt", StringComparison.Ordinal) && ++reads == 2)
            {
                seen.SetResult();
            }

            return StorageFault.None;
        };

        Assert.Contains("Evaluating 1 site(s)", (await UploadAndWaitAsync(Folder.Write("a.csv", Counts))).Text);
    }

    [Theory]
    [InlineData(QuickSettings, "a,2024-01-01,lots\n", "error: a.csv, line 2")]
    [InlineData("""{"fold": 3}""", "a,2024-01-01,3\n", "There is no setting 'fold'")]
    public async Task Upload_Fails_IfItsFileIsRefusedOrTheRunFails(string settings, string row, string expected)
    {
        await UploadAsync("config", "settings.json", settings);

        var (exit, text) = await UploadAndWaitAsync(Folder.Write("a.csv", SampleCsv.Header + row));

        Assert.Equal(1, exit);
        Assert.Contains(expected, text);
    }

    [Fact]
    public async Task Upload_DoesNotWaitForEver_WhereNoAppListens()
    {
        var file = Folder.Write("a.csv", Counts);

        var (exit, text) = await ToolAsync("upload", file, "--to", Account, "--wait", "--timeout", "1");

        Assert.Equal(1, exit);
        Assert.Contains("No run has ended within 1 s", text);
        Assert.Equal(2, (await ToolAsync("upload", file, "--to", Folder["store"], "--wait")).Exit);
    }

    /// <summary>Azurite raises no events, so each new version of a blob is passed to the trigger here.</summary>
    private async Task<(int Exit, string Text)> UploadAndWaitAsync(params string[] arguments)
    {
        var incoming = new BlobContainerClient(Account, "incoming");
        await incoming.CreateIfNotExistsAsync(cancellationToken: Token);
        IEnumerable<(string Name, string Version)> Blobs() =>
            incoming.GetBlobs(cancellationToken: Token).Select(blob => (blob.Name, $"{blob.Properties.ETag}"));
        var raised = Blobs().ToHashSet();
        var uploading = ToolAsync(["upload", .. arguments, "--to", Proxy.Account, "--wait", "--timeout", "120"]);
        while (await Task.WhenAny(uploading, Task.Delay(200, Token)) != uploading)
        {
            foreach (var (name, _) in Blobs().Where(raised.Add))
            {
                await Host.Triggers.FileDropped(incoming.GetBlobClient(name), Host.Client, Token);
            }
        }

        return await uploading;
    }
}
