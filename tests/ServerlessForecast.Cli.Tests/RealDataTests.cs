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

    [Fact]
    public async Task WithWeather_ForecastsAndFills_BeatTheBoostedTrees()
    {
        Assert.SkipUnless(Directory.Exists(Benchmark), $"The benchmark data are not in {Benchmark}.");
        using var folder = new TempFolder();
        string Data(string name) => Path.Combine(Benchmark, name);
        async Task<double> ValueAsync(string counts, string model, string sql)
        {
            await ToolResult.OfAsync(
                "run",
                Data(counts),
                "--out",
                folder[counts],
                "--models",
                model,
                "--horizons",
                "168",
                "--covariates",
                Data("seoul.weather.csv")
            );
            return double.Parse(
                DuckDb.Query(folder[$"{counts}/results/latest"], sql).Single(),
                CultureInfo.InvariantCulture
            );
        }

        var peer = $"'{Data("peer-weather.csv")}' peer USING (site)";
        var forecasts = await ValueAsync(
            "seoul.csv.gz",
            "auto",
            $"SELECT rmse / peer.forecasts FROM accuracy JOIN {peer}"
        );
        var fills = await ValueAsync(
            "seoul.gapped.csv.gz",
            "mean",
            $"""
            SELECT sqrt(avg(power(value - truth.count, 2))) / min(peer.fills) FROM filled JOIN {peer}
            JOIN '{Data(
                "seoul.csv.gz"
            )}' truth ON truth.timestamp::TIMESTAMP = local_date + to_hours(local_hour) WHERE is_imputed
            """
        );

        Assert.InRange(forecasts, 0.5, 0.9);
        Assert.InRange(fills, 0.5, 1);
    }

    private static async Task<TempFolder> RunAsync(string set, string model)
    {
        Assert.SkipUnless(Directory.Exists(Benchmark), $"The benchmark data are not in {Benchmark}.");
        var folder = new TempFolder();

        // The peers were scored on the latest cutoffs. Their scores need no fill, so the quickest will do.
        string[] flags = ["--models", model, "--cutoffs", "latest", "--fill", "interpolation"];
        await ToolResult.OfAsync(["run", Path.Combine(Benchmark, $"{set}.csv"), "--out", folder.Root, .. flags]);
        return folder;
    }
}
