using System.Security.Cryptography;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public sealed class ResultTableTests : IDisposable
{
    private const string Time = "timestamp TIMESTAMP WITH TIME ZONE, local_date DATE, local_hour INTEGER";
    private const string Range = "start TIMESTAMP WITH TIME ZONE, end TIMESTAMP WITH TIME ZONE, steps INTEGER";
    private const string Total = "total DOUBLE, std_error DOUBLE, q05 DOUBLE, q95 DOUBLE";
    private const string Distribution =
        "mean DOUBLE, p_zero DOUBLE, q05 DOUBLE, q10 DOUBLE, q25 DOUBLE, q50 DOUBLE, q75 DOUBLE, q90 DOUBLE, q95 DOUBLE";

    private readonly TestStore store = new TestStore().Drop("a.csv", SampleCsv.File("a", 1, 900));

    public void Dispose() => store.Dispose();

    [Theory]
    [InlineData(
        "accuracy",
        "model VARCHAR, horizon INTEGER, sample VARCHAR, folds INTEGER, n INTEGER, mae DOUBLE, rmse DOUBLE, "
            + "mase DOUBLE, rps DOUBLE, bias DOUBLE, coverage_90 DOUBLE, skill DOUBLE, skill_std_error DOUBLE, "
            + "mean_surplus DOUBLE, shortage_share DOUBLE, periods_in_stock DOUBLE, "
            + "actual_covariates BOOLEAN, rank INTEGER, status VARCHAR, note VARCHAR"
    )]
    [InlineData(
        "backtests",
        $"model VARCHAR, cutoff TIMESTAMP WITH TIME ZONE, step INTEGER, {Time}, actual DOUBLE, {Distribution}"
    )]
    [InlineData("forecasts", $"model VARCHAR, step INTEGER, {Time}, {Distribution}, note VARCHAR, state VARCHAR")]
    [InlineData(
        "parameters",
        "model VARCHAR, name VARCHAR, value DOUBLE, std_error DOUBLE, log_likelihood DOUBLE, aic DOUBLE, bic DOUBLE"
    )]
    [InlineData(
        "sites",
        "interval VARCHAR, timezone VARCHAR, first TIMESTAMP WITH TIME ZONE, last TIMESTAMP WITH TIME ZONE, "
            + "observed INTEGER, missing INTEGER, zero_share DOUBLE, mean DOUBLE, variance DOUBLE, "
            + "demand_class VARCHAR, recommended_model VARCHAR, status VARCHAR, note VARCHAR, "
            + "closed INTEGER, unwatched INTEGER"
    )]
    [InlineData(
        "components",
        "model VARCHAR, local_date DATE, expected DOUBLE, trend DOUBLE, yearly DOUBLE, weekly DOUBLE, "
            + "holiday_effect DOUBLE, holiday VARCHAR, holiday_day INTEGER"
    )]
    [InlineData(
        "holiday_accuracy",
        "model VARCHAR, holiday VARCHAR, days INTEGER, zero_days INTEGER, periods INTEGER, mre DOUBLE, repv DOUBLE, repd DOUBLE"
    )]
    [InlineData(
        "filled",
        $"{Time}, observed DOUBLE, value DOUBLE, is_imputed BOOLEAN, q05 DOUBLE, q95 DOUBLE, state VARCHAR, is_complete BOOLEAN"
    )]
    [InlineData("gaps", $"{Range}, {Total}, method VARCHAR, note VARCHAR")]
    [InlineData(
        "totals",
        "period VARCHAR, start TIMESTAMP WITH TIME ZONE, local_date DATE, steps INTEGER, missing INTEGER, "
            + $"is_complete BOOLEAN, observed DOUBLE, imputed DOUBLE, {Total}, note VARCHAR, closed INTEGER, unwatched INTEGER, "
            + "change DOUBLE, change_q05 DOUBLE, change_q95 DOUBLE, change_first DATE, change_last DATE"
    )]
    [InlineData(
        "forecast_totals",
        "model VARCHAR, period VARCHAR, start TIMESTAMP WITH TIME ZONE, local_date DATE, local_hour INTEGER, "
            + $"steps INTEGER, is_complete BOOLEAN, {Distribution}, note VARCHAR"
    )]
    [InlineData("imputations", $"imputation INTEGER, {Time}, value DOUBLE")]
    [InlineData(
        "imputation_accuracy",
        "method VARCHAR, steps INTEGER, gaps INTEGER, rmse DOUBLE, total_error DOUBLE, coverage_90 DOUBLE, note VARCHAR, interval VARCHAR"
    )]
    [InlineData("flags", $"{Range}, kind VARCHAR, detail VARCHAR")]
    [InlineData("attention", "file VARCHAR, kind VARCHAR, detail VARCHAR, remedy VARCHAR")]
    public async Task DuckDb_ReadsEachTableWithItsTypes(string table, string columns)
    {
        store.Drop("spike.csv", SampleCsv.Header + SampleCsv.Rows("a", [1, 900, 1], firstHour: 900));

        var manifest = await store.RunAsync(
            TestStore.Quick with
            {
                Models = ["holiday-cg"],
                Horizons = [48],
                Holidays = ["AU"],
                KeepBacktests = true,
                Imputations = 2,
            }
        );

        Assert.Equal(
            $"run_id VARCHAR, site VARCHAR, {columns}",
            string.Join(", ", store.Query($"SELECT column_name || ' ' || column_type FROM (DESCRIBE {table})"))
        );
        Assert.Equal(
            [$"{manifest.RunId}|{manifest.Tables.Single(each => each.Name == table).Rows}"],
            store.Query($"SELECT run_id, count(*) FROM {table} GROUP BY run_id")
        );
    }

    [Fact]
    public async Task ATimestamp_HasTheLegacyAnnotationBesideItsLogicalType()
    {
        await store.RunAsync();

        Assert.Equal(
            ["TIMESTAMP_MILLIS|True"],
            store.Query(
                $"""
                SELECT DISTINCT converted_type, logical_type LIKE '%isAdjustedToUTC=1%'
                FROM parquet_schema('{store.Latest}/*.parquet') WHERE name IN ('timestamp', 'start', 'last')
                """
            )
        );
    }

    [Fact]
    public async Task Scores_AreWhatDuckDbComputesFromTheBacktestsAndTheInput()
    {
        await store.RunAsync(new Settings { KeepBacktests = true });

        var differences = store.Query(
            $"""
            WITH input AS (FROM read_csv('{store.Folder["incoming/a.csv"]}')),
            scale AS (
                SELECT cutoff, avg(abs(later.count - earlier.count)) AS q
                FROM (SELECT DISTINCT cutoff FROM backtests), input later, input earlier
                WHERE later.timestamp <= cutoff AND later.timestamp = earlier.timestamp + INTERVAL 24 HOUR GROUP BY cutoff),
            scored AS (SELECT *, mean - count AS e FROM backtests JOIN input USING (timestamp) JOIN scale USING (cutoff) WHERE count >= 0)
            SELECT abs(n - count(*)) + abs(mae - avg(abs(e))) + abs(rmse - sqrt(avg(e * e))) + abs(bias - avg(e))
                + abs(mase - avg(abs(e) / q)) + abs(coverage_90 - avg((count BETWEEN q05 AND q95)::INT)) < 1e-9
            FROM accuracy JOIN scored USING (model) WHERE step <= horizon
            GROUP BY model, horizon, n, mae, rmse, bias, mase, coverage_90
            """
        );

        Assert.Equal(store.Query("SELECT true FROM accuracy"), differences);
        Assert.Equal(
            ["True"],
            store.Query(
                "SELECT bool_and(rank = place) FROM (SELECT rank, rank() OVER (PARTITION BY horizon ORDER BY rps) AS place FROM accuracy)"
            )
        );
    }

    [Fact]
    public async Task AFilterOnAnyColumn_FindsItsRows()
    {
        string[] names = ["Zebra", "_x", "é", "船"];
        store.Drop("b.csv", SampleCsv.Header + string.Concat(names.Select(name => SampleCsv.Rows(name, [1, 2, 3]))));
        await store.RunAsync();

        // A reader trusts each row group's minimum and maximum, so wrong ones would lose rows without a word.
        var filters = store
            .Query("SELECT column_name FROM (DESCRIBE forecasts) WHERE column_name <> 'note'")
            .SelectMany(column =>
                store
                    .Query(
                        $"SELECT unnest([min(v), max(v)])::VARCHAR FROM (SELECT unnest(list({column})) AS v FROM forecasts)"
                    )
                    .Select(extreme => $"{column} = '{extreme}'")
            );

        Assert.All(filters, filter => Assert.NotEmpty(store.Query($"SELECT 1 FROM forecasts WHERE {filter}")));
    }

    [Fact]
    public async Task Sites_DescribeTheInput()
    {
        await store.RunAsync();

        Assert.Equal(
            DuckDb.Query(
                store.Latest,
                $"""
                SELECT min(timestamp)::VARCHAR, count(count), count(*) - count(count), round(avg((count = 0)::INT), 9), round(var_samp(count), 9)
                FROM read_csv('{store.Folder["incoming/a.csv"]}')
                """
            ),
            store.Query(
                "SELECT first::TIMESTAMP::VARCHAR, observed, missing, round(zero_share, 9), round(variance, 9) FROM sites"
            )
        );
    }

    [Fact]
    public async Task WithAZone_TimestampsAreUtcAndLocalTimeStandsBeside()
    {
        await store.RunAsync(TestStore.Quick with { Timezone = "Australia/Perth" });

        Assert.Equal(
            ["2024-02-07 04:00:00+00|2024-02-07|12"],
            store.Query(
                "SELECT timestamp::VARCHAR, local_date::VARCHAR, local_hour FROM forecasts WHERE step = 1 AND model = 'mean'"
            )
        );
    }

    [Fact]
    public async Task ThePaperPreset_ScoresFiveModelsOnThreeSamples()
    {
        await store.RunAsync(new Settings { Preset = "paper", KeepBacktests = true });

        Assert.Equal(
            ["acp-2-1", "croston", "inar-2", "inma-1", "sba"],
            store.Query("SELECT DISTINCT model FROM accuracy ORDER BY 1")
        );
        Assert.Equal(
            ["test|20", "test-one-step|20", "training|20"],
            store.Query("SELECT sample, count(*) FROM accuracy WHERE status = 'ok' AND folds = 1 GROUP BY 1 ORDER BY 1")
        );
        Assert.Equal(
            ["12", "24", "48", "168"],
            store.Query("SELECT count(*) FROM backtests WHERE model = 'sba' GROUP BY cutoff ORDER BY 1")
        );
    }

    [Fact]
    public async Task Auto_IsTheMixtureThatItRecords()
    {
        await store
            .Drop("a.csv", SampleCsv.File("a", 1, 3000))
            .RunAsync(new Settings { Models = ["mean", "snaive", "auto"], Horizons = [24] });

        Assert.Equal(
            ["24|2|True"],
            store.Query(
                """
                SELECT count(*), max(members), max(abs(mixed - mean)) < 1e-9 FROM forecasts JOIN (
                    SELECT step, count(*) AS members, sum(value * mean) AS mixed
                    FROM parameters p JOIN forecasts f ON p.model = 'auto' AND name = 'weight_24_' || f.model GROUP BY step) USING (step)
                WHERE model = 'auto' AND note LIKE 'To step 24: %mean%'
                """
            )
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData("paper")]
    public async Task AutoAlone_FitsItsUsualMembersUnseen(string? preset)
    {
        await store.RunAsync(new Settings { Models = ["auto"], Preset = preset });

        Assert.Equal(
            ["auto|ok|4"],
            store.Query("SELECT model, status, count(skill) FROM accuracy WHERE sample = 'test' GROUP BY ALL")
        );
        Assert.Equal(["auto|168"], store.Query("SELECT model, count(*) FROM forecasts GROUP BY ALL"));
    }

    [Fact]
    public async Task Skill_IsTheGainOverSeasonalMean()
    {
        await store.RunAsync();

        Assert.Equal(
            ["4"],
            store.Query(
                """
                SELECT count(*) FROM accuracy a JOIN accuracy b USING (horizon)
                WHERE b.model = 'seasonal-mean' AND abs(a.skill - 1 + a.rps / b.rps) < 1e-12 AND a.skill_std_error >= 0
                """
            )
        );
    }

    [Fact]
    public async Task ModelOptions_ReachTheModel()
    {
        await store.RunAsync(
            SettingsFile.Parse(
                """{"models": ["sba", "acp-1-1"], "modelOptions": {"sba": {"alpha": 0.25}, "acp": {"distribution": "poisson"}}}"""
            )
        );

        Assert.Equal(
            ["0.25", "0"],
            store.Query(
                "SELECT value FROM parameters WHERE name = 'alpha_gap' OR (name = 'dispersion' AND model <> 'sba')"
            )
        );
    }

    [Fact]
    public async Task AwkwardSites_GetAFallbackOrAReason_AndNeverNaN()
    {
        store.Drop(
            "b.csv",
            SampleCsv.Header
                + SampleCsv.Rows("zeros", Enumerable.Repeat<int?>(0, 900))
                + SampleCsv.Rows("dark", new int?[900])
                + SampleCsv.Rows("new", [1, 0, 2])
        );

        await store.RunAsync(new Settings { Models = ["all"], Csv = true });

        Assert.Equal(["a|ok", "dark|skipped", "new|ok", "zeros|ok"], store.Query("SELECT site, status FROM sites"));
        Assert.Equal(
            ["a|ok|False", "dark|skipped|True", "new|skipped|True", "zeros|ok|True"],
            store.Query("SELECT DISTINCT site, status, note IS NOT NULL FROM accuracy WHERE model = 'acp' ORDER BY 1")
        );
        Assert.Equal(
            [
                "new|1|Fell back to mean: fewer than 20 counts were observed.",
                "zeros|0|Fell back to mean: the counts never vary.",
            ],
            store.Query(
                "SELECT DISTINCT site, mean, note FROM forecasts WHERE model = 'acp' AND site <> 'a' ORDER BY 1"
            )
        );
        Assert.Equal(["0"], store.Query("SELECT count(*) FROM accuracy WHERE status = 'failed'"));
        Assert.Equal(
            ["0"],
            store.Query("SELECT count(*) FROM forecasts WHERE mean IS NULL OR NOT isfinite(mean) OR q05 < 0")
        );
    }

    [Fact]
    public async Task ASitesName_StaysText()
    {
        string[] names = ["../../up", "=SUM(A1)", "Ramp", "ramp", "船\"着, 場"];
        store.Drop(
            "a.csv",
            SampleCsv.Header + string.Concat(names.Select((name, i) => SampleCsv.Rows(name, [i, i, i])))
        );

        await store.RunAsync(TestStore.Quick with { Csv = true });

        Assert.Equal(names.Select((name, i) => $"{name}|{i}"), store.Query("SELECT site, mean FROM sites"));
        Assert.Equal(
            ["../../up", "'=SUM(A1)", .. names[2..]],
            store.Query($"SELECT site FROM read_csv('{Path.Combine(store.Latest, "sites.csv")}')")
        );
    }

    [Fact]
    public async Task TheManifest_NamesItsInputsByHash()
    {
        var manifest = await store.RunAsync();

        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(store.Folder["incoming/a.csv"])));
        Assert.Equal(("a.csv", hash), manifest.Inputs.Select(input => (input.Name, input.Sha256)).Single());
        Assert.Contains(hash, File.ReadAllText(Path.Combine(store.Latest, "manifest.json")));
    }

    [Fact]
    public async Task Results_DoNotDependOnTheNumberOfThreads()
    {
        using var other = new TestStore().Drop("a.csv", SampleCsv.File("a", 1, 900));
        var settings = new Settings { KeepBacktests = true };

        await store.RunAsync(settings, threads: 1);
        await other.RunAsync(settings, threads: 4);

        Assert.Equal(DuckDb.Contents(store.Latest), DuckDb.Contents(other.Latest));
    }
}
