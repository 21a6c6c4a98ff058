using System.Globalization;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Tests.Runs;

/// <summary>Runs on the sites north and south, counted daily from 1 March to 29 April 2025.</summary>
public sealed class ConfigFileDoubtTests : IDisposable
{
    private const string Ambiguous = "site,start,end|north,04/03/2025,04/03/2025";

    private static readonly string[] Sites = ["north", "south"];

    private readonly TestStore store = new();

    public void Dispose() => store.Dispose();

    [Theory]
    [InlineData("outages", "site,start,end|north,2025-03-01,2025-03-01|north,2020-01-01,2020-01-02", null)]
    [InlineData("outages", "site,start,end", null)]
    [InlineData(
        "outages",
        "site,start,end|North,2025-03-04,2025-03-05",
        "'North', which has no counts. Did you mean north?"
    )]
    [InlineData("outages", "site,start,end|north,2025-02-01,2025-02-28|,2025-04-30,2025-05-01", "dates match none")]
    [InlineData("closed", "start,end|2025-05-06,2025-05-09", null)]
    [InlineData("closed", "start,end|2025-05-07,2025-05-09", "dates match none")]
    [InlineData("closed", "site,days|east,Mon|west,Mon", "'east', 'west', which have no counts")]
    [InlineData("holidays", "date|2025-05-01", null)]
    [InlineData("holidays", "date|2024-03-04|2026-03-04", "dates match none")]
    [InlineData("covariates", "date,x|2025-04-29,1", null)]
    [InlineData("covariates", "date,x|2025-04-30,1", "dates match none")]
    [InlineData("covariates", "site,date,x|north,2025-03-04,1", "south: The covariates cover none")]
    [InlineData("covariates", "site,date,x|east,2025-03-04,1", "'east', which has no counts")]
    [InlineData("covariates", "date,x|2025-03-04,1|2025-03-05,-999", "'-999' in 'x' (line 3)")]
    public async Task AFile_RaisesOneDoubtThatNamesIt_OnlyWithCause(string key, string text, string? doubt)
    {
        var manifest = await RunAsync(text, $"\"{key}\": \"list.csv\"");

        Assert.Equal(doubt is null ? [] : ["config/list.csv"], store.Query("SELECT file FROM attention"));
        Assert.All(manifest.Attention, row => Assert.Contains(doubt!, row.Describe()));
    }

    [Theory]
    [InlineData("{}", "O", "03-04", 1)]
    [InlineData("{}", "M/d/yyyy", "04-03", 0)]
    [InlineData("""{"list.csv": {"dateOrder": "mdy"}}""", "O", "04-03", 0)]
    [InlineData("""{"config/*": {"dateOrder": "dmy"}}""", "M/d/yyyy", "03-04", 0)]
    [InlineData("""{"*": {"dateOrder": "mdy", "separator": ";", "headerLine": 2}}""", "O", "04-03", 0)]
    public async Task AnOpenOrder_IsSettledByItsRemedy_OrByTheCounts(
        string files,
        string format,
        string day,
        int doubts
    )
    {
        var manifest = await RunAsync(Ambiguous, $"\"outages\": \"list.csv\", \"files\": {files}", format);

        Assert.Equal([day], store.Query("SELECT strftime(local_date, '%m-%d') FROM filled WHERE is_imputed"));
        Assert.Equal(doubts, manifest.Attention.Count);
    }

    [Theory]
    [InlineData("date,x,sky|2025-03-04,1,clear|2025-03-05,-999,|2025-03-06,M,", """{"missing": ["-999", "M"]}""")]
    [InlineData("date;x;sky|2025-03-04;1,250;clear", """{"decimalMark": ","}""")]
    public async Task AnOption_SettlesItsDoubt_AndTheManifestKeepsTheNotes(string text, string options)
    {
        var manifest = await RunAsync(text, $"\"covariates\": \"list.csv\", \"files\": {{\"list.csv\": {options}}}");

        Assert.Empty(manifest.Attention);
        Assert.Contains("Not used: 'sky'.", manifest.ConfigNotes!["list.csv"]);
    }

    private Task<Manifest> RunAsync(string text, string keys, string dateFormat = "O")
    {
        var random = new Random(1);
        var rows =
            from site in Sites
            from day in Enumerable.Range(0, 60)
            let date = new DateOnly(2025, 3, 1).AddDays(day).ToString(dateFormat, CultureInfo.InvariantCulture)
            select $"{site};{date};{random.Next(35, 65)}\n";
        store.Folder.Write("config/list.csv", text.Replace('|', '\n'));
        return store
            .Drop("counts.csv", "Counts\nsite;date;count\n" + string.Concat(rows))
            .RunAsync(
                SettingsFile.Parse(
                    $$"""{"models": ["mean"], "horizons": [7], "folds": 1, "fill": ["seasonal"], {{keys}} }"""
                )
            );
    }
}
