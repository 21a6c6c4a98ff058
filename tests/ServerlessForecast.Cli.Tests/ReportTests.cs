using ServerlessForecast.Testing;

namespace ServerlessForecast.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Latest => folder["out/results/latest"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task TheDemosReport_HasTheTablesFigures_AndChartsWithData_OnAPhoneToo()
    {
        await ToolResult.OfAsync(
            "demo",
            "--out",
            folder["out"],
            "--folds",
            "2",
            "--models",
            "auto,seasonal-nb,holiday-eg"
        );
        await using var browser = await OpenAsync();

        Assert.Equal(
            DuckDb.Query(
                Latest,
                "SELECT format('{:,.0f}', total) FROM totals WHERE period = 'year' AND year(local_date) = 2025 ORDER BY site = 'simulated-south', site"
            ),
            await browser.TextsAsync("#overview tr:not(.group) td:nth-child(2) strong")
        );
        Assert.Equal(
            DuckDb.Query(
                Latest,
                "SELECT format('{:,.0f}', sum(mean)) FROM forecasts WHERE model = 'auto' GROUP BY site ORDER BY site = 'simulated-south', site"
            ),
            await browser.TextsAsync("#overview tr:not(.group) td[data-label=Forecast] strong")
        );
        Assert.Equal(
            [
                "What to expect",
                "What moves the counts",
                "The year and its outages",
                "From year to year",
                "How well gaps are filled",
                "The usual week",
                "How one count follows another",
                "Which model to trust",
                "The last test",
                "Can the ranges be trusted?",
                "Trend, season and holidays",
            ],
            await browser.TextsAsync("article:last-of-type h3")
        );
        Assert.Equal(168, await browser.Page.Locator("article:last-of-type .heat td").CountAsync());

        // In each chart, some mark other than the grid spans half its width and has a height.
        await browser.Page.EmulateMediaAsync(new() { Media = Microsoft.Playwright.Media.Print });
        var charts = await browser
            .Page.Locator(".chart svg")
            .EvaluateAllAsync<bool[]>(
                """
                charts => charts.map(chart => [...chart.querySelectorAll('path:not(.grid, .level, .outage)')]
                    .some(mark => mark.getBBox().width > 900 && mark.getBBox().height > 10))
                """
            );
        Assert.Equal((true, true), (charts.Length >= 3 * 9, charts.All(hasData => hasData)));

        await browser.Page.EmulateMediaAsync(new() { Media = Microsoft.Playwright.Media.Screen });
        await browser.Page.SetViewportSizeAsync(360, 740);
        await browser.Page.AddStyleTagAsync(new() { Content = "article { content-visibility: visible }" });
        Assert.Equal(360, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(browser.Mishaps);
    }

    [Fact]
    public async Task Covariates_GetACurveAndASentence_AndScoresThatSawThemSaySo()
    {
        const string Name = "<i>warmth</i>";
        var weather = new SimulatedWeather(1, 210);
        var file = folder.Write("w.csv", weather.WeatherCsv(203).Replace("warmth", Name, StringComparison.Ordinal));
        await ToolResult.OfAsync(
            "run",
            folder.Write("a.csv", weather.CountsCsv(200)),
            "--out",
            folder["out"],
            "--covariates",
            file,
            "--folds",
            "2"
        );
        await using var browser = await OpenAsync();

        const string Section = "section:has(h3:text('What moves the counts'))";
        Assert.Collection(
            await browser.TextsAsync($"{Section} p"),
            text => Assert.Contains($"The forecast lacks wind, rain, {Name} for 4 days of it.", text),
            text =>
                Assert.Matches(
                    @"^wind\. Against the usual 1\d.*about (7[5-9]|8[0-5])% lower from 2[0-6](\.\d)? up\.$",
                    text
                ),
            text => Assert.Matches(@"^rain\. Against the usual 0, counts are about [56]\d% lower from", text),
            text => Assert.Equal($"{Name}. No clear effect.", text)
        );
        Assert.Equal(3, await browser.Page.Locator($"{Section} svg path.expected").CountAsync());
        Assert.Contains(await browser.TextsAsync("p.note"), text =>
            text.StartsWith(
                "The scores of seasonal-nb, trees, auto used the covariates as they turned out.",
                StringComparison.Ordinal
            )
        );
        Assert.Equal(
            ["3"],
            DuckDb.Query(Latest, "SELECT count(*) FROM covariate_effects WHERE is_usual AND q05 = 1 AND q95 = 1")
        );
        Assert.Empty(browser.Mishaps);
    }

    [Fact]
    public async Task NamesAndNotes_StayText_AndWhatNeedsAttentionIsListed()
    {
        const string Name = "</h2><script>alert(1)</script><img src=x> \"&amp;' 船";
        folder.Write("in/a.csv", SampleCsv.File(Name, 1, 300));
        folder.Write("in/bad.csv", SampleCsv.Header + "b,2024-01-01,1\nb,2024-01-02,<b>lots</b>\n");
        folder.Write(
            "in/others.csv",
            SampleCsv.Header
                + SampleCsv.Rows(
                    "dead",
                    Enumerable.Range(0, 1500).Select(t => (int?)(t is >= 600 and < 800 ? 0 : 3 + (t % 5)))
                )
                + SampleCsv.Rows("dark", new int?[30])
        );
        await RunAsync(folder["in"]);
        await using var browser = await OpenAsync();

        Assert.Equal([Name, "dark", "dead"], await browser.TextsAsync("article:not(.group) h2"));
        Assert.Equal([Name, "dark", "dead"], await browser.TextsAsync("#overview a"));
        Assert.Collection(
            await browser.TextsAsync("#attention li"),
            item => Assert.StartsWith("Refused file. bad.csv, line 3: '<b>lots</b>'", item),
            item => Assert.StartsWith("No full result. dark: Nothing was observed.", item),
            item => Assert.StartsWith("Dead counter? dead: 1 run of zeros", item),
            item => Assert.StartsWith($"Stale site. {Name}: It has no count after 13 Jan 2024", item),
            item => Assert.StartsWith($"Not in every sum. {Name}: It is not in every sum of 'all'.", item),
            item => Assert.StartsWith("Not in every sum. dark: It is not in every sum of 'all'. It has no total.", item)
        );
        Assert.Empty(browser.Mishaps);
    }

    [Fact]
    public async Task ManySites_GetASortableOverview_AndAPageEach()
    {
        // Site i counts i + 1 in every hour.
        var sites = Enumerable
            .Range(0, 40)
            .Select(i => SampleCsv.Rows($"ramp {i}", Enumerable.Repeat<int?>(i + 1, 48)));
        await RunAsync(folder.Write("all.csv", SampleCsv.Header + string.Concat(sites)));
        await using var browser = await OpenAsync();
        async Task<IEnumerable<string>> SortedByAsync(string heading)
        {
            await browser.Page.ClickAsync($"button:text('{heading}')");
            return (await browser.TextsAsync("#overview a")).Take(3);
        }

        Assert.Empty(await browser.TextsAsync("article"));
        Assert.Equal(["ramp 39", "ramp 38", "ramp 37"], await SortedByAsync("Yearly total"));
        Assert.Equal(["ramp 0", "ramp 1", "ramp 2"], await SortedByAsync("Yearly total"));
        Assert.Equal(["ramp 0", "ramp 1", "ramp 2"], await SortedByAsync("Site"));

        await browser.Page.FillAsync("#find", "p 27");
        await browser.Page.Locator("#overview a:visible").ClickAsync();
        await browser.Page.WaitForSelectorAsync("article");
        Assert.Equal(["ramp 27"], await browser.TextsAsync("article h2"));
        await browser.Page.ClickAsync("nav a");
        await browser.Page.WaitForSelectorAsync("#overview");
        Assert.Empty(browser.Mishaps);
    }

    [Fact]
    public async Task TheFirstScreen_HasTheNetworksFigures_AndSitesStandUnderTheirGroups()
    {
        const string Group = "<b>North</b>";
        var random = new Random(1);
        var rows =
            from site in Enumerable.Range(1, 3)
            from day in Enumerable.Range(0, 730)
            select $"ramp {site},{new DateOnly(2022, 1, 1).AddDays(day):O},{(day / 20 == 10 * site ? null : random.Next(20 * site))}\n";
        var result = await ToolResult.OfAsync(
            "run",
            folder.Write("a.csv", SampleCsv.Header + string.Concat(rows)),
            "--groups",
            folder.Write("groups.csv", $"group,site\n{Group},ramp 2\n{Group},ramp 3\n"),
            "--out",
            folder["out"],
            "--models",
            "mean"
        );
        await using var browser = await OpenAsync();
        await browser.Page.SetViewportSizeAsync(360, 740);

        var year = DuckDb
            .Query(
                Latest,
                """
                SELECT format('{:,.0f}|{:,.0f} to {:,.0f}|{:+.1f}% to {:+.1f}%', total, q05, q95, 100 * change_q05, 100 * change_q95)
                FROM group_totals WHERE "group" = 'all' AND change IS NOT NULL
                """
            )[0]
            .Split('|');
        var days = DuckDb.Query(
            Latest,
            """SELECT format('{:.0f} to {:.0f}', q05, q95) FROM group_forecasts WHERE "group" = 'all' AND period = 'day' LIMIT 7"""
        );
        var cards = string.Concat(await browser.TextsAsync("#lead .cards"));
        Assert.All(year, figure => Assert.Contains(figure, cards));
        Assert.Equal(days, await browser.TextsAsync("#lead .days tbody td:nth-child(3)"));
        Assert.All(year.Concat(days), figure => Assert.Contains(figure, result.Output.Split("Ranked")[0]));
        Assert.InRange(
            await browser.Page.EvaluateAsync<int>("document.getElementById('lead').getBoundingClientRect().bottom"),
            300,
            740
        );

        await browser.Page.ClickAsync("button:text('Yearly total')");
        Assert.Equal([Group, "ramp 3", "ramp 2", "ramp 1"], await browser.TextsAsync("#overview a"));

        await browser.Page.AddStyleTagAsync(new() { Content = "article { content-visibility: visible }" });
        Assert.Equal(2 * 5, await browser.Page.Locator(".trend svg:has(path.counted)").CountAsync());
        Assert.Equal(360, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(browser.Mishaps);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(400, 1)]
    [InlineData(150, 7)]
    [InlineData(40, 30)]
    public async Task AnyGridAndLength_IsDrawnWithoutAFault(int steps, int days)
    {
        var start = new DateOnly(2020, 1, 1);
        var rows = Enumerable
            .Range(0, steps)
            .Select(t =>
                $"{(days == 30 ? start.AddMonths(t) : start.AddDays(t * days)):O},{(t % 11 == 5 ? "" : t * t % 7)}\n"
            );

        var result = await RunAsync(folder.Write("a.csv", "date,count\n" + string.Concat(rows)));

        Assert.True(result.Exit == 0, result.Error);
        Assert.DoesNotMatch("(?<!is)NaN|Infinity|∞", File.ReadAllText(Path.Combine(Latest, "report.html")));
        await using var browser = await OpenAsync();
        Assert.Contains("What to expect", await browser.TextsAsync("h3"));
        Assert.Empty(browser.Mishaps);
    }

    private Task<ToolResult> RunAsync(string input) =>
        ToolResult.OfAsync("run", input, "--out", folder["out"], "--models", "mean,seasonal-mean");

    private Task<Browser> OpenAsync() => Browser.OpenAsync(Path.Combine(Latest, "report.html"));
}
