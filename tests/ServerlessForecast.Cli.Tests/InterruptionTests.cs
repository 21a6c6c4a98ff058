using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Cli.Tests;

/// <summary>Real processes that are killed, or that share a store.</summary>
public sealed class InterruptionTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Planning sites")]
    [InlineData("Filling outages")]
    public async Task ARunThatIsKilled_IsMadeGoodByTheNext(string stage)
    {
        // Holding the lock keeps the run from finishing before it is killed.
        await using (await new FolderStore(folder["out"]).LockAsync("publish", TestContext.Current.CancellationToken))
        using (var doomed = ToolResult.Start(Run("out")))
        {
            while (
                await doomed.StandardError.ReadLineAsync(TestContext.Current.CancellationToken) is { } line
                && !line.StartsWith(stage, StringComparison.Ordinal)
            ) { }

            doomed.Kill();
            await doomed.WaitForExitAsync(TestContext.Current.CancellationToken);
            Assert.NotEqual(0, doomed.ExitCode);
        }

        Assert.Equal(0, (await ToolResult.OfAsync(Run("out"))).Exit);

        await AssertAsIfUndisturbedAsync();
        Assert.Single(Directory.GetDirectories(folder["out/results/runs"]));
    }

    [Fact]
    public async Task TwoRunsOnOneFolder_BothFinish_AndLatestIsOneOfThem()
    {
        var arguments = Run("out");

        var results = await Task.WhenAll(ToolResult.OfProcessAsync(arguments), ToolResult.OfProcessAsync(arguments));

        Assert.All(results, result => Assert.True(result.Exit == 0, result.Error));
        Assert.Single(
            DuckDb.Query(
                folder["out/results/latest"],
                "SELECT run_id FROM accuracy UNION SELECT run_id FROM filled UNION SELECT run_id FROM totals"
            )
        );
        await AssertAsIfUndisturbedAsync();
    }

    private string[] Run(string store) =>
        [
            "run",
            folder.Write("a.csv", SampleCsv.File("a", 1, 1500) + SampleCsv.Rows("b", SampleCsv.Counts(2, 1500))),
            "--out",
            folder[store],
            "--models",
            "auto",
            "--keep-backtests",
            "--csv",
        ];

    private async Task AssertAsIfUndisturbedAsync()
    {
        await ToolResult.OfAsync(Run("calm"));
        Assert.Equal(DuckDb.Contents(folder["calm/results/latest"]), DuckDb.Contents(folder["out/results/latest"]));
    }
}
