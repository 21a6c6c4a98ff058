using System.Net;
using System.Text.Json;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using DurableTask.Core;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Http;
using ServerlessForecast.Functions.Tests.Hosting;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Work;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Functions.Tests;

public sealed class FunctionsAppTests(Azurite azurite) : AppFixture(azurite)
{
    [Theory]
    [InlineData(1000, 1)]
    [InlineData(10, 4)]
    public async Task ADroppedBlob_IsPublishedWithTheToolsNumbers(int maxActivities, int cellsPerActivity)
    {
        var settings =
            $$"""{"keepBacktests": true, "timezone": "Australia/Perth", "holidays": "AU-WA", "imputations": 2, "maxActivities": {{maxActivities}}}""";
        var counts = SampleCsv.File("Broome/#1?", 1, 900) + SampleCsv.Rows("Denham", SampleCsv.Counts(2, 800));
        await UploadAsync("config", "settings.json", settings);

        await Host.Triggers.FileDropped(await UploadAsync("incoming", "north/2024.csv", counts), Host.Client, Token);

        var latest = await ResultsAsync();
        Assert.Equal(await ToolsContentsAsync(settings, counts), DuckDb.Contents(latest));
        Assert.Equal(
            ["2|ok"],
            DuckDb.Query(latest, "SELECT count(DISTINCT site), status FROM accuracy GROUP BY status")
        );
        Assert.Equal(
            [cellsPerActivity],
            Host.Calls.Select(call => call.Input).OfType<CellBatch>().Select(batch => batch.Horizons.Count).Distinct()
        );
    }

    [Fact]
    public async Task WithWeather_TheTreesAndCurves_AreTheToolsToo()
    {
        const string Settings =
            """{"covariates": "weather.csv", "models": ["auto", "trees"], "horizons": [6, 24], "folds": 2}""";
        var weather = new SimulatedWeather(1, 40);
        await UploadAsync("config", "settings.json", Settings);
        await UploadAsync("config", "weather.csv", weather.WeatherCsv(40));
        Folder.Write("tool/config/weather.csv", weather.WeatherCsv(40));

        await Host.Triggers.FileDropped(
            await UploadAsync("incoming", "2024.csv", weather.CountsCsv(38)),
            Host.Client,
            Token
        );

        var latest = await ResultsAsync();
        Assert.Equal(await ToolsContentsAsync(Settings, weather.CountsCsv(38)), DuckDb.Contents(latest));
        Assert.Equal(["ok"], DuckDb.Query(latest, "SELECT DISTINCT status FROM accuracy WHERE model = 'trees'"));
    }

    [Fact]
    public async Task GroupsAndChanges_AreTheToolsToo()
    {
        const string Settings =
            """{"groups": "groups.csv", "models": ["seasonal-mean"], "horizons": [48], "folds": 3}""";
        const string Groups = "group,site\nnorth,a\nnorth,b\ncoast,north\ncoast,c\n";
        var counts =
            SampleCsv.File("a", 1, 9300)
            + SampleCsv.Rows("b", SampleCsv.Counts(2, 9297))
            + SampleCsv.Rows("c", SampleCsv.Counts(3, 600), 8700);
        await UploadAsync("config", "settings.json", Settings);
        await UploadAsync("config", "groups.csv", Groups);
        Folder.Write("tool/config/groups.csv", Groups);

        await Host.Triggers.FileDropped(await UploadAsync("incoming", "2024.csv", counts), Host.Client, Token);

        var latest = await ResultsAsync();
        Assert.Equal(await ToolsContentsAsync(Settings, counts), DuckDb.Contents(latest));
        Assert.Equal(
            ["all|3|2", "coast|3|2", "north|2|2"],
            DuckDb.Query(
                latest,
                """SELECT "group", sites, change_sites FROM group_totals WHERE change_q05 < change_q95"""
            )
        );
    }

    [Fact]
    public async Task TheNightlyRun_PicksUpMissedFiles_AndRefusesABadOneAlone()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "good.csv", SampleCsv.File("a", 1, 200));
        await UploadAsync("incoming", "bad.csv", SampleCsv.Header + "b,2024-01-01,lots\n");

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        Assert.Equal(["a|ok"], DuckDb.Query(await ResultsAsync(), "SELECT site, status FROM sites"));
        var note = await new BlobClient(Account, "rejected", "bad.csv.txt").DownloadContentAsync(Token);
        Assert.Contains("line: 2", note.Value.Content.ToString());
    }

    [Fact]
    public async Task ActivitiesThatKeepFailing_LeaveFailedRows_AndTheRestIsPublished()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync(
            "incoming",
            "all.csv",
            SampleCsv.File("a", 1, 200) + SampleCsv.Rows("b", SampleCsv.Counts(2, 200))
        );
        Host.BeforeActivity = (name, input) =>
        {
            if (
                input is CellBatch { Model: "snaive", Horizons: [6] }
                || (name == nameof(Activities.ListCells) && input is SiteRequest { SiteKey: ['b', ..] })
            )
            {
                throw new IOException("The storage is busy.");
            }
        };

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        var latest = await ResultsAsync();
        Assert.Equal(
            ["a|ok|null", "b|failed|The storage is busy."],
            DuckDb.Query(latest, "SELECT site, status, note FROM sites")
        );
        Assert.Equal(["ok", "ok", "failed", "ok"], DuckDb.Query(latest, "SELECT status FROM accuracy"));

        // The manual's query: traces, which are the lines without an exception, by their site.
        Assert.Contains("traces | where customDimensions.Site ==", Repository.Read("docs/azure.md"));
        Assert.Contains(Host.Logs.GetSnapshot(), log =>
            log.Exception is null
            && log.GetStructuredStateValue("Site") == "a"
            && log.Message.EndsWith("could not evaluate snaive at a: The storage is busy.", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task FiftyFilesDroppedTogether_MakeAFewRuns_AndTheLastSeesThemAll()
    {
        await UploadAsync("config", "settings.json", """{"models": ["seasonal-mean"], "horizons": [6], "folds": 1}""");
        var blobs = await Task.WhenAll(
            Enumerable
                .Range(0, 50)
                .Select(day => UploadAsync("incoming", $"{day}.csv", SampleCsv.File("a", day, 24, firstHour: 24 * day)))
        );

        // The first event comes twice, as Event Grid may send it.
        foreach (var blob in blobs.Append(blobs[0]))
        {
            await Host.Triggers.FileDropped(blob, Host.Client, Token);
        }

        Assert.Equal(["1200|0"], DuckDb.Query(await ResultsAsync(), "SELECT observed, missing FROM sites"));
        Assert.InRange(Host.Calls.Count(call => call.Name == nameof(Activities.Publish)), 1, 10);
    }

    [Fact]
    public async Task TheRoutes_StartARunAndReportIt()
    {
        static JsonElement Body(HttpResponseData response) =>
            JsonElement.Parse(((MemoryStream)response.Body).ToArray());
        Task<HttpResponseData> GetAsync(string id) =>
            RunRoutes.GetRun(new HttpCall("GET", $"http://localhost/api/runs/{id}"), id, Host.Client, Token);
        await UploadAsync("config", "settings.json", QuickSettings);
        await UploadAsync("incoming", "a.csv", SampleCsv.File("a", 1, 200));

        var started = await Host.Routes.StartRun(
            new HttpCall("POST", "http://localhost/api/runs?code=key"),
            Host.Client,
            Token
        );

        var id = Body(started).GetProperty("id").GetString()!;
        Assert.Equal(
            (HttpStatusCode.Accepted, $"http://localhost/api/runs/{id}"),
            (started.StatusCode, started.Headers.GetValues("Location").Single())
        );
        var published = DuckDb.Query(await ResultsAsync(), "SELECT run_id FROM sites").Single();
        Assert.Equal(
            $$"""{"id":"{{id}}","status":"published","runId":"{{published}}","error":null}""",
            Body(await GetAsync(id)).GetRawText()
        );
        Assert.Equal(HttpStatusCode.NotFound, (await GetAsync($"{Guid.Empty:N}")).StatusCode);
    }

    [Fact]
    public async Task ABlobThatIsStillEmpty_DoesNoHarm_AndItsFinalContentWins()
    {
        await UploadAsync("config", "settings.json", QuickSettings);
        var blob = await UploadAsync("incoming", "a.csv", "");
        await Host.Triggers.FileDropped(blob, Host.Client, Token);
        Assert.Empty(await Host.Client.FinishedRunsAsync());

        await blob.UploadAsync(BinaryData.FromString(SampleCsv.File("a", 1, 200)), overwrite: true, Token);
        await Host.Triggers.FileDropped(blob, Host.Client, Token);

        Assert.Equal(["a|188"], DuckDb.Query(await ResultsAsync(), "SELECT site, observed FROM sites"));
        Assert.False(await new BlobClient(Account, "rejected", "a.csv.txt").ExistsAsync(Token));
    }

    [Fact]
    public async Task WrongSettings_FailTheRunAtOnceAndSayWhy()
    {
        await UploadAsync("config", "settings.json", """{"fold": 3}""");

        await Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token);

        var run = (await Host.Client.FinishedRunsAsync()).Single();
        Assert.Equal(OrchestrationStatus.Failed, run.OrchestrationStatus);
        Assert.Contains("There is no setting 'fold'", run.Output);
        Assert.Single(Host.Calls, call => call.Name == nameof(Activities.ScanIncoming));
    }

    [Fact]
    public async Task ADropWhileTheSettingsAreWrong_RaisesTheAlert_AndTheRouteGivesTheCauseAlone()
    {
        await UploadAsync("config", "settings.json", """{"fold": 3}""");
        var cause = (await Assert.ThrowsAsync<SettingsException>(() => SettingsFile.ReadAsync(Store, Token))).Message;

        var blob = await UploadAsync("incoming", "a.csv", SampleCsv.File("a", 1, 200));
        await Host.Triggers.FileDropped(blob, Host.Client, Token);

        var id = (await Host.Client.FinishedRunsAsync()).Single().OrchestrationInstance.InstanceId;
        Assert.EndsWith(cause, Assert.Single(Alerts()));
        Assert.Equal(("failed", cause), await StatusAsync(id));
    }

    [Fact]
    public async Task ARunThatCannotBeStarted_RaisesTheAlert()
    {
        await RequestAsync();
        await Host.Client.FinishedRunsAsync();
        await new QueueClient(Account, "tests-control-00").DeleteAsync(Token);

        await Assert.ThrowsAnyAsync<Exception>(() => Host.Triggers.Nightly(new TimerInfo(), Host.Client, Token));

        Assert.Single(Alerts());
    }
}
