using System.Diagnostics;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Cli.Tests;

/// <summary>Real processes that are killed, or that share a store.</summary>
public sealed class InterruptionTests : IDisposable
{
    private readonly TempFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Reading files", "KILL", 137)]
    [InlineData("Filling outages", "KILL", 137)]
    [InlineData("Reading files", "INT", 130)]
    [InlineData("Filling outages", "INT", 130)]
    public async Task ARunThatIsStopped_IsMadeGoodByTheNext(string stage, string signal, int exit)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This needs signals, and the env of GNU.");

        // Holding the lock keeps the run from finishing before it is stopped.
        await using (await new FolderStore(folder["out"]).LockAsync("publish", Token))
        using (var doomed = ToolResult.StartInterruptible(Run("out")))
        {
            while (
                await doomed.StandardError.ReadLineAsync(Token) is { } line
                && !line.StartsWith(stage, StringComparison.Ordinal)
            ) { }

            using var kill = Process.Start("sh", ["-c", $"kill -s {signal} {doomed.Id}"]);
            var rest = await doomed.StandardError.ReadToEndAsync(Token);
            await doomed.WaitForExitAsync(Token);
            Assert.Equal(
                (exit, signal == "INT"),
                (doomed.ExitCode, rest.Contains("Interrupted.", StringComparison.Ordinal))
            );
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

    /// <summary>The disk is a small file system in memory, which only the test's own processes can see.</summary>
    [Theory]
    [InlineData(40)]
    [InlineData(75)]
    [InlineData(95)]
    public async Task AFullDisk_IsExplained_SpoilsNoFile_AndTheNextRunMakesItGood(int percentOfNeed)
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && (await InOwnMountsAsync("mount -t tmpfs none \"$1\"", folder.Root)).Exit == 0,
            "This needs Linux, and the right to mount in a namespace."
        );
        await ToolResult.OfAsync(Run("calm"));
        var need = new DirectoryInfo(folder["calm"])
            .EnumerateFiles("*", SearchOption.AllDirectories)
            .Sum(file => file.Length);
        Directory.CreateDirectory(folder["disk"]);

        var full = await InOwnMountsAsync(
            $"""
            disk=$1 copy=$2; shift 2; mount -t tmpfs -o size={need * percentOfNeed / 100} none "$disk"
            dotnet "$@"; code=$?; cp -a "$disk" "$copy"; exit $code
            """,
            [folder["disk"], folder["out"], typeof(Tool).Assembly.Location, .. Run("disk")]
        );

        Assert.Equal(1, full.Exit);
        Assert.StartsWith("error: No space left on device", full.Error.TrimEnd().Split('\n')[^1]);
        Assert.False(File.Exists(folder["out/results/latest/manifest.json"]));
        Assert.All(Directory.GetFiles(folder["out"], "*.parquet", SearchOption.AllDirectories), file =>
            Assert.Single(DuckDb.Query(folder.Root, $"SELECT count(*) FROM '{file}'"))
        );
        Assert.Equal(0, (await ToolResult.OfAsync(Run("out"))).Exit);
        await AssertAsIfUndisturbedAsync();
        Assert.Equal(
            Directory.GetDirectories(folder["out/results/runs"]).Length,
            Directory.GetFiles(folder["out/results/runs"], "manifest.json", SearchOption.AllDirectories).Length
        );
    }

    private static Task<ToolResult> InOwnMountsAsync(string script, params string[] arguments) =>
        ToolResult.OfProgramAsync(
            "sh",
            ["-c", "exec unshare --user --map-root-user --mount sh -c \"$@\"", "sh", script, "sh", .. arguments]
        );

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
