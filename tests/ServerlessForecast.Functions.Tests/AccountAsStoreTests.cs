using Microsoft.Azure.Functions.Worker;
using ServerlessForecast.Pipeline.Work;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Functions.Tests;

/// <summary>The tool on a laptop, with the app's storage account as its store.</summary>
public sealed class AccountAsStoreTests(Azurite azurite) : AppFixture(azurite)
{
    private static readonly string Counts = SampleCsv.File("a", 1, 400);

    [Fact]
    public async Task WhatTheToolUploads_TheAppRuns_AndTheToolFetches()
    {
        Assert.Equal(1, (await ToolAsync("fetch", Account, "--out", Folder["mine"])).Exit);
        await UploadAsync("config", "settings.json", QuickSettings);

        // The uploader's role reaches no further than incoming/ and config/.
        var written = new HashSet<string>();
        Proxy.Decide = (method, path) =>
        {
            written.Add(method == "PUT" ? path.Split('/', '?')[2] : "config");
            return StorageFault.None;
        };
        Assert.Equal(
            0,
            (await ToolAsync("upload", Folder.Write("a.csv", Counts), "--to", Proxy.Account, "--site", "a")).Exit
        );
        Assert.Equal(["config", "incoming"], written.Order());
        Proxy.Decide = (_, _) => StorageFault.None;

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);
        await Host.Client.FinishedRunsAsync();
        Assert.Equal(0, (await ToolAsync("fetch", Account, "--out", Folder["mine"])).Exit);

        Assert.Equal(await ToolsContentsAsync(QuickSettings, Counts), DuckDb.Contents(Folder["mine/results/latest"]));
    }

    [Fact]
    public async Task ARunOfTheTool_PublishesInTheAccount_AndSparesTheAppItsWork()
    {
        await UploadAsync("config", "settings.json", QuickSettings);

        var (exit, text) = await ToolAsync("run", Folder.Write("a.csv", Counts), "--out", Account);

        Assert.Equal(0, exit);
        Assert.DoesNotContain("AccountKey", text);
        Assert.Equal(await ToolsContentsAsync(QuickSettings, Counts), DuckDb.Contents(await ResultsAsync()));

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);
        await ResultsAsync();
        Assert.DoesNotContain(Host.Calls, call => call.Input is CellBatch);
    }

    [Fact]
    public async Task AWrongKey_IsExplainedWithoutAStackTrace()
    {
        var wrong = Account.Replace("AccountKey=", "AccountKey=AAAA", StringComparison.Ordinal);

        var (exit, text) = await ToolAsync("upload", Folder.Write("a.csv", Counts), "--to", wrong);

        Assert.Equal(1, exit);
        Assert.StartsWith("error: The storage account answered 403", text);
        Assert.Single(text.TrimEnd().Split('\n'));
    }
}
