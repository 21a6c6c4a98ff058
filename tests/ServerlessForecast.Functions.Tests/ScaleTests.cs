using Microsoft.Azure.Functions.Worker;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Functions.Tests;

public sealed class ScaleTests(Azurite azurite) : AppFixture(azurite)
{
    [Fact]
    public void AShareOfAnySize_SplitsIntoFewParts_ThatCoverItOnce()
    {
        static IEnumerable<Shard> Leaves(Shard share)
        {
            Shard[] parts = [.. share.Split()];
            Assert.InRange(parts.Length, 1, Shard.Most);
            return share.Count <= Shard.Most ? [share] : parts.SelectMany(Leaves);
        }

        Assert.All([1, 40, 41, 1600, 1601, 100_000], count =>
            Assert.Equal(
                Enumerable.Range(0, count),
                Leaves(new Shard("run", Stage.Fill, 0, count))
                    .SelectMany(leaf => Enumerable.Range(leaf.Start, leaf.Count))
            )
        );
    }

    [Fact]
    public async Task MoreFilesThanOneOrchestrationTakes_AreAllIngested()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        for (var day = 0; day <= Shard.Most; day++)
        {
            await UploadAsync("incoming", $"{day}.csv", SampleCsv.File("a", day, 24, firstHour: 24 * day));
        }

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        Assert.Equal([$"{24 * (Shard.Most + 1)}"], DuckDb.Query(await ResultsAsync(), "SELECT observed FROM sites"));
        Assert.Equal(2, Host.Calls.Count(call => call.Name == nameof(Activities.ListFiles)));
    }

    [Fact]
    public async Task ANightRefitsOnlyTheSitesWithNewCounts_AndItsLogsNameThem()
    {
        async Task<IEnumerable<string>> EvaluatedAsync()
        {
            Host.Calls.Clear();
            await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);
            await ResultsAsync();
            return Host
                .Calls.Select(call => call.Input)
                .OfType<CellBatch>()
                .Select(cell => cell.Site.SiteKey[..5])
                .Distinct()
                .Order();
        }

        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "north.csv", SampleCsv.File("North", 1, 200));
        await UploadAsync("incoming", "south.csv", SampleCsv.File("South", 2, 200));
        Assert.Equal(["north", "south"], await EvaluatedAsync());
        Assert.Empty(await EvaluatedAsync());

        await UploadAsync("incoming", "more.csv", SampleCsv.File("South", 3, 50, firstHour: 200));
        Assert.Equal(["south"], await EvaluatedAsync());

        var runId = DuckDb.Query(Folder["latest"], "SELECT DISTINCT run_id FROM sites").Single();
        Assert.Contains(Host.Logs.GetSnapshot(), log =>
            (
                log.GetStructuredStateValue("RunId"),
                log.GetStructuredStateValue("Site"),
                log.GetStructuredStateValue("Model")
            ) == (runId, "South", "snaive")
        );
    }

    [Fact]
    public async Task ANightWithNothingNew_StartsNothingForAnySite_AndPublishesTheSameTables()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "all.csv", Sites(3));
        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);
        var first = DuckDb.Contents(await ResultsAsync());
        Host.Calls.Clear();

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        Assert.Equal(first, DuckDb.Contents(await ResultsAsync()));
        Assert.DoesNotContain(Host.Calls, call => call.Input is SiteRequest or CellBatch);
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(30, 4)]
    public async Task ByDefault_AStudyFansOutByHorizon_AndANetworkByModel(int sites, int cellsPerActivity)
    {
        await UploadAsync("incoming", "all.csv", Sites(sites));

        // The plan settles the batches, so the run is ended at the first.
        Host.BeforeActivity = (_, input) =>
            _ = input is CellBatch or SiteRequest { SiteKey: not ['0', ..] } ? throw new StoreException("Enough.") : "";
        var id = await RequestAsync();
        await Host.Client.FinishedRunsAsync();

        Assert.Equal(
            [cellsPerActivity],
            Host.Calls.Select(call => call.Input).OfType<CellBatch>().Select(batch => batch.Horizons.Count).Distinct()
        );
        Assert.Equal(("failed", "Enough."), await StatusAsync(id));
    }

    [Fact]
    public async Task OldHistory_IsPurged_AndRecentHistoryIsNot()
    {
        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);
        var id = (await Host.Client.FinishedRunsAsync()).Single().OrchestrationInstance.InstanceId;

        await Host.Triggers.PurgeHistory(new TimerInfo(), Host.Client, Token);
        Assert.NotNull(await Host.Client.GetInstanceAsync(id, Token));

        await Host.TriggersAt(new Later(TimeSpan.FromDays(15))).PurgeHistory(new TimerInfo(), Host.Client, Token);
        Assert.Null(await Host.Client.GetInstanceAsync(id, Token));
    }

    private static string Sites(int count) =>
        SampleCsv.Header
        + string.Concat(Enumerable.Range(0, count).Select(i => SampleCsv.Rows($"{i}a", SampleCsv.Counts(i, 200))));

    private sealed class Later(TimeSpan by) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + by;
    }
}
