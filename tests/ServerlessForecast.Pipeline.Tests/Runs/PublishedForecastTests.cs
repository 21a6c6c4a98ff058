using NodaTime;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public sealed class PublishedForecastTests : IDisposable
{
    private const int Days = 300;

    private readonly TestStore store = new();

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task AnOrdinarySite_HasNoRow_WithTheDefaultModels()
    {
        await RunAsync(_ => 1, new Settings { Folds = 6 });

        Assert.Empty(store.Query("SELECT kind, detail FROM attention"));
    }

    [Fact]
    public async Task AJumpOfLastWeek_IsCalledUnsettled()
    {
        await RunAsync(day => day >= Days - 6 ? 10 : 1, new Settings { Models = ["auto"], Folds = 2 });

        Assert.StartsWith(
            "Since 21 Oct 2024 the counts are 10 times what came before.",
            store.Query("SELECT detail FROM attention WHERE kind = 'unsettled-level'").Single()
        );
    }

    [Fact]
    public async Task AModelThatRepeatsAFestivalEveryDay_IsCalledImplausible_AndTheBetterOneIsNamed()
    {
        // With all its weight on the last count, ses forecasts weeks of what one day had.
        var settings = SettingsFile.Parse(
            """{"models": ["ses", "seasonal-nb", "auto"], "folds": 2, "modelOptions": {"ses": {"alpha": 1}}}"""
        );

        await RunAsync(day => day == Days - 1 ? 40 : 1, settings);

        var row = store.Query("SELECT detail, remedy FROM attention WHERE kind = 'implausible-forecast'").Single();
        Assert.Matches(
            @"^ses expects 1\d,\d{3} in 1 week, and the most ever counted in that time is 2,\d{3}\.\|Use the forecast of auto\.$",
            row
        );
    }

    [Fact]
    public async Task AModelThatClearlyBeatsAuto_IsNamedInTheTableAndTheReport()
    {
        // No fold ends before the last begins, so auto never learns that the site grows.
        var settings = new Settings
        {
            Models = ["snaive", "seasonal-mean", "auto"],
            Horizons = [28],
            Folds = 6,
            Step = 4,
        };

        await RunAsync(day => 1 + (day / 30.0), settings);

        var detail = store.Query("SELECT detail FROM attention WHERE kind = 'better-model'").Single();
        Assert.Matches(@"^Up to 4 weeks ahead, snaive scored \d\d% better than auto", detail);
        Assert.Contains($"<strong>{detail}</strong>", File.ReadAllText(Path.Combine(store.Latest, "report.html")));
    }

    [Fact]
    public async Task TheLibrarysAuto_IsTheTools()
    {
        var counts = await RunAsync(day => 1 + (day / 300.0), new Settings { Models = ["auto"], Folds = 4 });

        var series = new CountSeries(new TimeGrid(new LocalDateTime(2024, 1, 1, 0, 0), GridInterval.Day), counts);
        var chosen = new ModelChoice().Forecast(series, Scheme.For(GridInterval.Day) with { Folds = 4 });

        Assert.Equal(
            chosen.Fold.Forecasts.Select(each => $"{Math.Floor(1000 * each.Mean)}"),
            store.Query("SELECT floor(1000 * mean)::INT FROM forecasts ORDER BY step")
        );
    }

    private async Task<double?[]> RunAsync(Func<int, double> factor, Settings settings)
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, Days)
            .Select(day => new LoggedRow(
                new DateTime(2024, 1, 1).AddDays(day),
                Math.Round(factor(day) * random.Next(45, 56))
            ))
            .ToList();
        await store.Drop("a.csv", SimulatedLife.Csv("a", rows)).RunAsync(settings with { Fill = ["mean"] });
        return [.. rows.Select(row => row.Count)];
    }
}
