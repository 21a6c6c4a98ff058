using System.Globalization;
using System.Text.Json;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Cli.Tests;

/// <summary>Real counts, which belong to others and are therefore kept beside the repository and not in it.</summary>
public sealed class RealDataTests
{
    private static readonly string Benchmark = Path.GetFullPath(
        Path.Combine(Repository.Root, "../shared/data/benchmark")
    );

    [Fact]
    public async Task RealExports_AreReadWithNoOptions()
    {
        var exports = Path.Combine(Benchmark, "../exports");
        Assert.SkipUnless(Directory.Exists(exports), $"The exports are not in {exports}.");

        foreach (var expected in File.ReadLines(Path.Combine(exports, "expected.csv")).Skip(1))
        {
            var name = expected.Split(',')[0];
            var sites = JsonElement
                .Parse((await ToolResult.OfAsync("inspect", Path.Combine(exports, name), "--json")).Output)
                .GetProperty("sites")
                .EnumerateArray()
                .Where(site => site.GetProperty("observed").GetInt32() > 0)
                .ToList();
            IEnumerable<string> Times(string key) =>
                sites.Select(site => site.GetProperty(key).GetString()![..16]).Order(StringComparer.Ordinal);
            Assert.Equal(
                expected,
                $"{name},{sites.Count},{Times("first").First()},{Times("last").Last()},{sites.Sum(site => site.GetProperty("total").GetDouble())}"
            );
        }
    }

    [Theory]
    [InlineData("baybikes", 0.94)]
    [InlineData("edinburgh", 0.96)]
    public async Task Auto_BeatsTheGamByItsTarget(string set, double target)
    {
        using var folder = await RunAsync(set, "auto");

        var ratio = DuckDb.Query(
            folder["results/latest"],
            $"""
            SELECT geomean(ours.rps / peer.rps) FROM accuracy ours
            JOIN '{Path.Combine(
                Benchmark,
                "peer-accuracy.csv"
            )}' peer USING (site, horizon, n) WHERE peer.model = 'mgcv'
            """
        );
        Assert.InRange(double.Parse(ratio.Single(), CultureInfo.InvariantCulture), 0.5, target);
    }

    [Theory]
    [InlineData("baybikes", 32)]
    [InlineData("edinburgh", 24)]
    public async Task SeasonalMean_ScoresAsInR(string set, int cells)
    {
        using var folder = await RunAsync(set, "seasonal-mean");

        Assert.Equal(
            [$"{cells}"],
            DuckDb.Query(
                folder["results/latest"],
                $"""
                SELECT count(*) FROM accuracy ours JOIN '{Path.Combine(
                    Benchmark,
                    "peer-accuracy.csv"
                )}' peer USING (site, model, horizon, n)
                WHERE abs(ours.rps - peer.rps) + abs(ours.rmse - peer.rmse) + abs(ours.mae - peer.mae) < 2e-6
                """
            )
        );
    }

    private static async Task<TempFolder> RunAsync(string set, string model)
    {
        Assert.SkipUnless(Directory.Exists(Benchmark), $"The benchmark data are not in {Benchmark}.");
        var folder = new TempFolder();
        await ToolResult.OfAsync("run", Path.Combine(Benchmark, $"{set}.csv"), "--out", folder.Root, "--models", model);
        return folder;
    }
}
