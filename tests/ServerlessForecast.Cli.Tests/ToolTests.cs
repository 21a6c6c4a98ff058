using System.IO.Compression;
using System.Text.Json;
using ServerlessForecast.Testing;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Cli.Tests;

public sealed class ToolTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Run_PrintsProgressThenARankingAndWhereTheFilesAre()
    {
        var (exit, output, error) = await RunAsync(folder.Write("a.csv", SampleCsv.File("[red]\u001b[2J", 1, 3000)));

        Assert.Equal(0, exit);
        Assert.Contains("Evaluating sites: 1 of 1", error);
        Assert.Matches(@"(?s)seasonal-mean +\d\.\d{3}.*\nmean .*\[red\] \[2J +seasonal-mean", output);
        Assert.Contains(folder["out/results/latest"], output);
    }

    [Fact]
    public async Task Holidays_PrintsAHolidaysFile_OrNamesTheRegions()
    {
        var (year, all) = (
            await ToolResult.OfAsync("holidays", "au-wa", "--year", "2012"),
            await ToolResult.OfAsync("holidays", "NZ")
        );
        var unknown = await ToolResult.OfAsync("holidays", "AU-W");

        Assert.StartsWith("date,name\n2012-01-01,New Year\n", year.Output.ReplaceLineEndings("\n"));
        Assert.Contains("2012-10-01,Sovereign's Birthday", year.Output);
        Assert.Contains("2030-06-21,Matariki", all.Output);
        Assert.Equal((2, true), (unknown.Exit, unknown.Error.Contains("AU-WA", StringComparison.Ordinal)));
        Assert.Equal(2, (await ToolResult.OfAsync("holidays", "US", "--year", "25")).Exit);
    }

    [Theory]
    [InlineData("", "3")]
    [InlineData("people", "6")]
    public async Task TheColumnsThatARemedyNames_CanBeGivenAsAFlag(string columns, string total)
    {
        var file = folder.Write("a.csv", "time,people\n2024-01-15 0:13,2\n2024-01-15 0:14,3\n2024-01-15 1:41,1\n");

        var followed = await ToolResult.OfAsync("inspect", file, "--json", "--count-columns", columns);

        Assert.Contains($"(--count-columns \"{columns}\")", (await ToolResult.OfAsync("inspect", file)).Output);
        Assert.Contains($"\"total\": {total}", followed.Output);
    }

    [Fact]
    public async Task ABadFile_IsNamedWithItsLine_AndTheOthersStillRun()
    {
        folder.Write("in/bad.csv", SampleCsv.Header + "b,2024-01-01,1\nb,soon,2\n");
        folder.Write("in/good.csv", SampleCsv.File("a", 1, 100));
        folder.Write("in/.DS_Store", "\0");

        var (exit, _, error) = await RunAsync(folder["in"]);

        Assert.Equal(1, exit);
        Assert.Contains("error: bad.csv, line 3: 'soon' is not a timestamp", error);
        Assert.DoesNotContain("DS_Store", error);
        Assert.Equal(["a"], Query("SELECT site FROM sites"));
    }

    [Fact]
    public async Task ASecondRun_AddsToTheStore_AndAnOldRefusalDoesNotFailIt()
    {
        await RunAsync(folder.Write("a.csv", SampleCsv.File("a", 1, 100)), folder.Write("bad.csv", "?"));

        var second = await RunAsync(folder.Write("b.csv", SampleCsv.File("a", 2, 100, firstHour: 100)));

        Assert.Equal(0, second.Exit);
        Assert.Equal(["188|12"], Query("SELECT observed, missing FROM sites"));
    }

    [Fact]
    public async Task FilesOfOneName_DoNotReplaceEachOther()
    {
        await RunAsync(
            folder.Write("north/2024.csv", SampleCsv.File("n", 1, 30)),
            folder.Write("south/2024.csv", SampleCsv.File("s", 1, 30))
        );

        Assert.Equal(["n", "s"], Query("SELECT site FROM sites"));
    }

    [Fact]
    public async Task AFolderThatHoldsTheStore_CanBeRunAgain()
    {
        folder.Write("a.csv", SampleCsv.File("a", 1, 30));
        await RunAsync(folder.Root, "--csv");

        var again = await RunAsync(folder.Root);

        Assert.Equal(0, again.Exit);
        Assert.Single(Directory.GetFiles(folder["out/incoming"], "*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task ASiteWithNoResult_GivesExitCodeOne()
    {
        var result = await RunAsync(folder.Write("a.csv", SampleCsv.Header + SampleCsv.Rows("dark", new int?[30])));

        Assert.Equal(1, result.Exit);
        Assert.Contains("warning: dark: Nothing was observed.", result.Error);
    }

    [Fact]
    public async Task TheSettingsFile_IsUsedWhereNoFlagIsGiven()
    {
        folder.Write("out/config/settings.json", """{"models": ["snaive"], "horizons": [3], "csv": true}""");

        await RunAsync(folder.Write("a.csv", SampleCsv.File("a", 1, 100)));

        Assert.Equal(["mean|3", "seasonal-mean|3"], Query("SELECT model, horizon FROM accuracy"));
        Assert.True(File.Exists(folder["out/results/latest/accuracy.csv"]));
    }

    [Theory]
    [InlineData("--models acf", "There is no model 'acf'")]
    [InlineData("--horizons 12,a", "--horizons takes whole numbers")]
    [InlineData("--folds 0", "at least 1")]
    [InlineData("--timezone Perth", "no time zone 'Perth'")]
    [InlineData("--holidays XX", "none of the holiday regions AT, AU, AU-ACT")]
    [InlineData("--covariates absent.csv", "no file 'absent.csv' for --covariates")]
    [InlineData("--colour", "no option --colour")]
    [InlineData("absent.csv", "no file or folder 'absent.csv'")]
    [InlineData("--step", "--step")]
    public async Task WrongUsage_GivesExitCodeTwoAndWritesNothing(string arguments, string expected)
    {
        var result = await ToolResult.OfAsync([
            "run",
            folder.Write("a.csv", SampleCsv.File("a", 1, 30)),
            "--out",
            folder["out"],
            .. arguments.Split(' '),
        ]);

        Assert.Equal((2, ""), (result.Exit, result.Output));
        Assert.Contains(expected, result.Error);
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public async Task HolidaysAndCovariates_ReachTheModels_AndAChangedFileIsNoticed()
    {
        static string Weather(int period) =>
            "date,wind\n"
            + string.Concat(
                Enumerable.Range(0, 39).Select(day => $"{new DateOnly(2024, 1, 1).AddDays(day):O},{day % period}\n")
            );
        string[] arguments =
        [
            "run",
            folder.Write("a.csv", SampleCsv.File("a", 1, 912)),
            "--out",
            folder["out"],
            "--models",
            "glm-nb,mean",
            "--holidays",
            "AU-WA," + folder.Write("local.csv", "date,name\n2024-01-10,Regatta\n"),
            "--covariates",
            folder.Write("w.csv", Weather(5)),
        ];

        var result = await ToolResult.OfAsync(arguments);

        var estimates = Query("SELECT value FROM parameters WHERE name IN ('wind', 'holiday')");
        Assert.Equal((0, 2), (result.Exit, estimates.Count));
        Assert.Contains("as they really turned out: glm-nb.", result.Output);
        Assert.Equal(["glm-nb"], Query("SELECT DISTINCT model FROM accuracy WHERE actual_covariates"));
        Assert.Equal(
            ["25"],
            Query("SELECT min(step) FROM forecasts WHERE note = 'Allowed for the usual range of wind.'")
        );

        folder.Write("w.csv", Weather(3));
        await ToolResult.OfAsync(arguments);
        Assert.NotEqual(estimates, Query("SELECT value FROM parameters WHERE name IN ('wind', 'holiday')"));
    }

    [Fact]
    public async Task ACompressedFileOfOutages_IsStoredAsItIs_AndRead()
    {
        var counts = folder.Write("a.csv", SampleCsv.File("a", 1, 400));
        await using (var gzip = new GZipStream(File.Create(folder["o.csv.gz"]), CompressionLevel.Fastest))
        {
            gzip.Write("Ramp;From;To\na;13/01/2024;14/01/2024\n"u8);
        }

        var result = await RunAsync(counts, "--outages", folder["o.csv.gz"]);

        Assert.Equal(0, result.Exit);
        Assert.Equal(["48"], Query("SELECT steps FROM gaps WHERE epoch(start) = epoch(DATE '2024-01-13')"));
        Assert.Equal(File.ReadAllBytes(folder["o.csv.gz"]), File.ReadAllBytes(folder["out/config/outages/o.csv.gz"]));
    }

    [Fact]
    public async Task ABadHolidaysFile_IsNamedWithItsLine_AndNothingIsWritten()
    {
        var result = await RunAsync(
            folder.Write("a.csv", SampleCsv.File("a", 1, 30)),
            "--holidays",
            folder.Write("h.csv", "date\nEaster\n")
        );

        Assert.Equal(2, result.Exit);
        Assert.Contains("h.csv, line 2: 'Easter' is not a timestamp", result.Error);
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public async Task Inspect_PrintsTheContractsJson_AndWritesNothing()
    {
        var file = folder.Write(
            "broome 2024.csv",
            "time;launches\n2024-01-01 00:00;\n2024-01-01 01:00;0\n2024-01-01 03:00;2,5\n"
        );

        var json = JsonElement.Parse((await ToolResult.OfAsync("inspect", file, "--json")).Output);

        Assert.Equal("PT1H", json.GetProperty("interval").GetString());
        Assert.Equal(
            """{"site":"broome","interval":"PT1H","first":"2024-01-01T01:00:00","last":"2024-01-01T03:00:00","observed":2,"missing":2,"zeros":1,"total":2.5}""",
            JsonSerializer.Serialize(json.GetProperty("sites")[0])
        );
        Assert.Single(Directory.GetFileSystemEntries(folder.Root));

        await RunAsync(file);
        var manifest = JsonElement.Parse(File.ReadAllText(folder["out/results/latest/manifest.json"]));
        Assert.True(
            JsonElement.DeepEquals(json.GetProperty("notes"), manifest.GetProperty("inputs")[0].GetProperty("notes"))
        );
    }

    [Fact]
    public async Task ReadingFlags_StayWithTheirFile()
    {
        await RunAsync(folder.Write("us.csv", "date,count\n01/02/2024,1\n"), "--date-order", "mdy");

        var second = await RunAsync(
            folder.Write("uk.csv", "date,count\n01/02/2024,1\n"),
            "--date-order",
            "dmy",
            "--site",
            "Dover"
        );

        Assert.Equal(0, second.Exit);
        Assert.Equal(["Dover|2024-02-01", "us|2024-01-02"], Query("SELECT site, first::DATE::VARCHAR FROM sites"));
    }

    [Fact]
    public async Task Models_ListsTheCatalog()
    {
        var lines = (await ToolResult.OfAsync("models")).Output.TrimEnd().Split('\n');

        Assert.Equal(
            TreeModels.Registry.Families.Select(family => family.Name).Append("auto"),
            lines.Select(line => line.Split(' ')[0])
        );
    }

    [Fact]
    public async Task Demo_SimulatesRampsLikeTheStudysAndSaysSo()
    {
        var result = await ToolResult.OfProcessAsync("demo", "--out", folder["out"], "--folds", "1");

        Assert.Equal(0, result.Exit);
        Assert.StartsWith("These counts are simulated", result.Output);
        Assert.Equal(6, Directory.GetFiles(folder["out/incoming"]).Length);
        Assert.Equal(["0.43|0", "0|0", "0.08|504"], Query("SELECT round(missing / (731 * 24), 2), closed FROM sites"));
        Assert.Equal([0.48, 0.56, 0.77], Query("SELECT zero_share FROM sites").Select(Number), (a, b) =>
            Math.Abs(a - b) < 0.015
        );
        Assert.Equal(["all", "open coast"], Query("SELECT \"group\" FROM group_totals WHERE change > 0"));
        Assert.Equal(["3"], Query("SELECT count(DISTINCT site) FROM covariate_effects WHERE value > 25 AND q95 < 0.5"));
        Assert.Equal(["ok"], Query("SELECT DISTINCT status FROM accuracy"));
    }

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private Task<ToolResult> RunAsync(params string[] arguments) =>
        ToolResult.OfAsync(["run", .. arguments, "--out", folder["out"], "--models", "mean,seasonal-mean"]);

    private IReadOnlyList<string> Query(string sql) => DuckDb.Query(folder["out/results/latest"], sql);
}
