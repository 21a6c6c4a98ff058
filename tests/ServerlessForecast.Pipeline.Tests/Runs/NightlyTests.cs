using System.Globalization;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Forecasting;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Planning;
using ServerlessForecast.Pipeline.Work;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

/// <summary>A store that gets a day at a time, with simulated counts that follow the rain.</summary>
public sealed class NightlyTests : IDisposable
{
    private const int FirstDays = 42;

    /// <summary>A new fold ends every third night.</summary>
    private static readonly Settings Nightly = new()
    {
        Models = ["seasonal-nb", "binar", "snaive", "auto"],
        Horizons = [6, 24],
        Folds = 4,
        Step = 72,
        Cutoffs = "fixed",
        Covariates = "rain.csv",
        Holidays = ["AU-WA"],
        KeepBacktests = true,
    };

    private static readonly double[] Rain = [.. new Random(1).GetItems([0, 0, 3.0, 12], 60)];

    private readonly TestStore store = new();

    public NightlyTests() => Deliver(0, FirstDays);

    [Fact]
    public async Task ANightWithNoNewFold_EvaluatesNothing_AndAllNightsGiveTheNumbersOfAFreshStore()
    {
        await store.RunAsync(Nightly);
        var nights = new List<(int Evaluated, bool IsTrialNew)>();

        for (var day = FirstDays; day < FirstDays + 3; day++)
        {
            var trial = Trials();
            Deliver(day, day + 1);
            await store.RunAsync(Nightly);
            nights.Add((store.Evaluated, !Trials().SequenceEqual(trial)));
            await AssertAsFreshAsync(Nightly);
        }

        Assert.Equal([(0, false), (0, false), (2 * 4, true)], nights.Order());
    }

    [Fact]
    public async Task ACorrectedCount_CostsOnlyTheFoldsAfterIt()
    {
        await store.RunAsync(Nightly);
        var cutoffs = store
            .Query(
                "SELECT DISTINCT datediff('hour', TIMESTAMP '2024-01-01', cutoff::TIMESTAMP) FROM backtests ORDER BY 1"
            )
            .Select(hour => int.Parse(hour, CultureInfo.InvariantCulture))
            .ToList();
        store.Drop("corrected.csv", SampleCsv.Header + SampleCsv.Rows("a", [50, 50], cutoffs[2]));

        var known = await KnownFoldsAsync("a", "seasonal-nb");
        await store.RunAsync(Nightly);

        Assert.Equal([true, true, false, false], known);
        await AssertAsFreshAsync(Nightly);
    }

    [Fact]
    public async Task RevisedWeatherAndALateOutage_ReachTheFolds()
    {
        var settings = Nightly with { Outages = "outages.csv" };
        store.Folder.Write("config/outages.csv", "site,start,end\nb,2024-01-03,2024-01-03\n");
        await store.RunAsync(settings);
        store.Folder.Write("config/outages.csv", "site,start,end\nb,2024-02-04,2024-02-04\n");
        WriteRain(FirstDays + 2, revised: day => day >= FirstDays - 7);

        await store.RunAsync(settings);

        await AssertAsFreshAsync(settings);
    }

    [Theory]
    [InlineData(null, null, "Fixed")]
    [InlineData(null, 5, "Latest")]
    [InlineData("fixed", 5, "Fixed")]
    [InlineData("latest", null, "Latest")]
    public void CutoffsAreFixed_UnlessTheFoldsAreGiven(string? cutoffs, int? folds, string expected) =>
        Assert.Equal(
            expected,
            $"{new Settings { Cutoffs = cutoffs, Folds = folds }.SchemeFor(GridInterval.Hour).Cutoffs}"
        );

    public void Dispose() => store.Dispose();

    private void Deliver(int first, int end)
    {
        string Rows(string site, int seed) =>
            SampleCsv.Rows(
                site,
                SampleCsv
                    .Counts(seed, 24 * end)
                    .Select((count, t) => count * (Rain[t / 24] > 0 ? 1 : 3))
                    .Skip(24 * first),
                24 * first
            );

        store.Drop($"day-{first}.csv", SampleCsv.Header + Rows("a", 1) + Rows("b", 2));
        WriteRain(end + 2, revised: _ => false);
    }

    private void WriteRain(int days, Func<int, bool> revised) =>
        store.Folder.Write(
            "config/rain.csv",
            "date,rain\n"
                + string.Concat(
                    Rain.Take(days)
                        .Select(
                            (rain, day) =>
                                FormattableString.Invariant(
                                    $"{new DateOnly(2024, 1, 1).AddDays(day):O},{(revised(day) ? 12 - rain : rain)}\n"
                                )
                        )
                )
        );

    private string[] Trials() =>
        [.. Directory.GetFiles(store.Folder["work"], "trial-*", SearchOption.AllDirectories).Order()];

    /// <summary>The warm store's work is put back afterwards.</summary>
    private async Task AssertAsFreshAsync(Settings settings)
    {
        var warm = DuckDb.Contents(store.Latest);
        Directory.Move(store.Folder["work"], store.Folder["warm"]);
        await store.RunAsync(settings);
        Assert.Equal(DuckDb.Contents(store.Latest), warm);
        Directory.Delete(store.Folder["work"], recursive: true);
        Directory.Move(store.Folder["warm"], store.Folder["work"]);
    }

    /// <summary>For each fold, whether a run would find it among the earlier work.</summary>
    private async Task<bool[]> KnownFoldsAsync(string site, string model)
    {
        var cancellation = TestContext.Current.CancellationToken;
        await IngestStep.RunAsync(store.Store, "corrected.csv", Nightly, cancellation);
        var requests = await PlanStep.RunAsync(
            store.Store,
            RunId.Create(DateTime.UtcNow, Guid.Empty),
            Nightly,
            true,
            cancellation
        );
        var sites = await Task.WhenAll(
            requests.Select(request => SiteWork.OpenAsync(store.Store, request, cancellation))
        );
        var cells = await ModelCells.OpenAsync(sites.Single(each => each.Site == site), model);
        var earlier = await cells.EarlierFoldsAsync(cancellation);
        return [.. cells.Scheme.TrainingLengths(cells.Series, 24).Select(length => earlier(length) is not null)];
    }
}
