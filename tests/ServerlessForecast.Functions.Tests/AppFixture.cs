using System.Text.Json;
using Azure.Storage.Blobs;
using DurableTask.Core;
using ServerlessForecast.Cli;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Functions.Tests.Hosting;
using ServerlessForecast.LocalHost;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Functions.Tests;

/// <summary>
/// The app on the Durable engine, with an empty store on Azurite behind a proxy that can spoil requests.
/// </summary>
public abstract class AppFixture : IClassFixture<Azurite>, IAsyncLifetime
{
    protected const string QuickSettings =
        """{"models": ["seasonal-mean", "snaive"], "horizons": [6, 24], "folds": 2}""";

    protected AppFixture(Azurite azurite)
    {
        Account = azurite.NewAccount();
        Proxy = new StorageProxy(Account);
    }

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    protected string Account { get; }

    protected StorageProxy Proxy { get; }

    protected BlobStore Store => new(new BlobServiceClient(Account));

    protected TempFolder Folder { get; } = new();

    private protected DurableHost Host { get; private set; } = null!;

    private protected virtual HostSetup Setup => new(Account, Proxy.Account);

    /// <summary>Whether this process runs activities, or only starts runs.</summary>
    protected virtual bool IsWorker => true;

    public async ValueTask InitializeAsync()
    {
        Host = await DurableHost.CreateAsync(Setup);
        if (IsWorker)
        {
            await Host.StartAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Host.DisposeAsync();
        Proxy.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static async Task<(int Exit, string Text)> ToolAsync(params string[] arguments)
    {
        using var text = new StringWriter();
        var writer = TextWriter.Synchronized(text);
        return (await Tool.RunAsync(arguments, new Terminal(writer, writer, false)), text.ToString());
    }

    protected static async Task UntilAsync(Func<Task<bool>> condition)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!await condition())
        {
            await Task.Delay(100, deadline.Token);
        }
    }

    /// <summary>The logged lines that the alert on a failed run looks for.</summary>
    protected IReadOnlyList<string> Alerts()
    {
        var sought = InfrastructureTests.SoughtBy("run-failed");
        return
        [
            .. Host
                .Logs.GetSnapshot()
                .Where(log => log.Exception is null)
                .Select(log => log.Message)
                .Where(message => sought.Any(start => message.StartsWith(start, StringComparison.Ordinal))),
        ];
    }

    /// <returns>The request's id.</returns>
    protected async Task<string> RequestAsync()
    {
        var answer = await Host.Routes.StartRun(new HttpCall("POST", "http://localhost/api/runs"), Host.Client, Token);
        return JsonElement.Parse(((MemoryStream)answer.Body).ToArray()).GetProperty("id").GetString()!;
    }

    protected async Task<(string? Status, string? Error)> StatusAsync(string id)
    {
        var call = new HttpCall("GET", $"http://localhost/api/runs/{id}");
        var answer = await RunRoutes.GetRun(call, id, Host.Client, Token);
        var body = JsonElement.Parse(((MemoryStream)answer.Body).ToArray());
        return (body.GetProperty("status").GetString(), body.GetProperty("error").GetString());
    }

    protected Task<BlobClient> UploadAsync(string container, string name, string text) =>
        UploadAsync(container, name, BinaryData.FromString(text));

    protected async Task<BlobClient> UploadAsync(string container, string name, BinaryData content)
    {
        var client = new BlobContainerClient(Account, container);
        await client.CreateIfNotExistsAsync(cancellationToken: Token);
        await client.GetBlobClient(name).UploadAsync(content, overwrite: true, Token);
        return client.GetBlobClient(name);
    }

    /// <summary>Every value of every table, from the tool on a folder of its own.</summary>
    protected async Task<IReadOnlyList<string>> ToolsContentsAsync(string settings, string counts)
    {
        Folder.Write("tool/config/settings.json", settings);
        await ToolAsync("run", Folder.Write("2024.csv", counts), "--out", Folder["tool"]);
        return DuckDb.Contents(Folder["tool/results/latest"]);
    }

    /// <summary>Waits for the runs, and downloads <c>results/latest</c> to a folder.</summary>
    protected async Task<string> ResultsAsync()
    {
        Assert.All(await Host.Client.FinishedRunsAsync(), run =>
            Assert.True(run.OrchestrationStatus == OrchestrationStatus.Completed, run.Output)
        );
        var results = new BlobContainerClient(Account, "results");
        await foreach (var blob in results.GetBlobsAsync(default, default, "latest/", Token))
        {
            await results.GetBlobClient(blob.Name).DownloadToAsync(Folder.Write(blob.Name, ""), Token);
        }

        return Folder["latest"];
    }
}
