using System.Text.Json;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Runs;

public sealed class AttentionTests : IDisposable
{
    private static readonly DateTime Start = new(2022, 1, 1);

    private static readonly Settings Quick = new()
    {
        Models = ["mean"],
        Horizons = [7],
        Folds = 1,
        Fill = ["seasonal"],
    };

    /// <summary>
    /// For each kind of doubt, the rows of a daily site that has it alone, from those of an ordinary one.
    /// </summary>
    private static readonly Dictionary<string, Func<LoggedRow[], IEnumerable<LoggedRow>>> Sites = new()
    {
        [""] = rows =>
            rows.Select(row => row.Start is { Year: 2023, Month: 5, Day: < 20 } ? row with { Count = null } : row),
        ["running-total"] = rows =>
            rows[..60].Select((row, day) => row with { Count = 1e6 + rows[..day].Sum(each => each.Count) }),
        ["blanks-without-zeros"] = rows =>
            rows.Where((_, day) => day % 11 < 8)
                .Select(row => row with { Count = 1 + (row.Count % 7 / 6 < 1 ? 0 : 1) + (row.Count % 3) }),
        ["stray-date"] = rows => rows.Append(new(Start.AddYears(-10), 5)),
        ["no-total"] = rows => rows.Where(row => row.Start.Year != 2023),
        ["few-events"] = rows =>
            rows[..300]
                .Select(
                    (row, day) =>
                        row with
                        {
                            Count =
                                day % 3 == 0 ? null
                                : day % 101 == 1 ? 1
                                : 0,
                        }
                ),
        ["mostly-filled"] = rows =>
            rows.Select(row => row.Start is { Year: 2023, Month: > 2 and < 11 } ? row with { Count = null } : row),
        ["unseen-times"] = rows => rows[..365].Where(row => row.Start.Month is < 6 or > 8),
        ["unwatched"] = rows => rows.Where(row => row.Start.DayOfWeek != DayOfWeek.Sunday),
        ["assumed-closure"] = rows =>
            rows.Select(row =>
                row.Start.Month is 6 or 7 ? row with { Count = row.Start.Year == 2024 ? null : 0 } : row
            ),
        ["dead-counter"] = rows =>
            rows.Select(row => row.Start is { Year: 2023, Month: 6 } ? row with { Count = 0 } : row),
        ["spike"] = rows => rows.Select((row, day) => day == 500 ? row with { Count = 2000 } : row),
    };

    private readonly TestStore store = new();

    public static TheoryData<string> Kinds => [.. Sites.Keys];

    private static LoggedRow[] Ordinary
    {
        get
        {
            var random = new Random(1);
            return [.. Enumerable.Range(0, 1096).Select(day => new LoggedRow(Start.AddDays(day), random.Next(35, 65)))];
        }
    }

    public void Dispose() => store.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task EachDoubt_IsRaisedByItsCauseAlone_WithARemedy(string kind)
    {
        var manifest = await store.Drop("a.csv", SimulatedLife.Csv("a", Sites[kind](Ordinary))).RunAsync(Quick);

        Assert.Equal(
            kind == "" ? [] : [$"a|{kind}|True"],
            store.Query("SELECT site, kind, length(remedy) > 20 FROM attention")
        );
        Assert.Equal(
            store.Query("SELECT kind, detail FROM attention"),
            manifest.Attention.Select(doubt =>
                $"{JsonNamingPolicy.KebabCaseLower.ConvertName($"{doubt.Kind}")}|{doubt.Detail}"
            )
        );
        Assert.Equal(
            kind == "",
            File.ReadAllText(Path.Combine(store.Latest, "report.html"))
                .Contains("Nothing needs attention", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("running-total", """{"files": {"*": {"values": "cumulative"}}}""", "")]
    [InlineData("running-total", """{"files": {"*": {"values": "steps"}}}""", "")]
    [InlineData("blanks-without-zeros", """{"files": {"*": {"blanks": "outage"}}}""", "")]
    [InlineData("unwatched", """{"closed": "list.csv"}""", "days\nSun")]
    [InlineData("unseen-times", """{"closed": "list.csv"}""", "start,end\n06-01,08-31")]
    [InlineData("assumed-closure", """{"closed": "list.csv"}""", "start,end\n06-01,07-31")]
    [InlineData("no-total", """{"closed": "list.csv"}""", "site,start,end\na,2023-01-01,2023-12-31")]
    [InlineData("dead-counter", """{"deadAsOutage": true}""", "")]
    public async Task ARemedy_SettlesItsDoubt(string kind, string settings, string list)
    {
        store.Folder.Write("config/list.csv", list);

        await store
            .Drop("a.csv", SimulatedLife.Csv("a", Sites[kind](Ordinary)))
            .RunAsync(Quick.Over(SettingsFile.Parse(settings)));

        Assert.Empty(store.Query("SELECT kind, detail FROM attention"));
    }

    [Theory]
    [InlineData(30, false)]
    [InlineData(2, true)]
    public async Task BlanksBesideSmallCounts_AreInDoubt_UnlessTheyComeAsLongOutages(int days, bool isInDoubt)
    {
        var rows = Enumerable
            .Range(0, 360)
            .Select(d =>
                $"a,{new DateOnly(2024, 1, 1).AddDays(d):O},{(d / days % 3 == 1 ? null : 3 + (d * d % 23))}\n"
            );
        using var daily = new TestStore().Drop("daily.csv", SampleCsv.Header + string.Concat(rows));

        var manifest = await daily.RunAsync();

        Assert.Equal(isInDoubt, manifest.Attention.Any(doubt => doubt.Kind == DoubtKind.BlanksWithoutZeros));
    }

    [Fact]
    public async Task Closures_ReachEveryTable_AndTheFuture()
    {
        store.Folder.Write(
            "config/closed.csv",
            "site,start,end,days\na,2025-01-02,2025-01-03,\n,2022-03-01,2022-03-31,Sat-Mon\nb,,,Tue\n"
        );
        var rows = Ordinary.Where(row => row.Start is not { Year: 2022, Month: 3, Day: 5 or 6 or 8 });

        await store.Drop("a.csv", SimulatedLife.Csv("a", rows)).RunAsync(Quick with { Closed = "closed.csv" });

        Assert.Equal(
            ["closed|False|True", "closed|False|True", "counted|False|False", "outage|True|False"],
            store.Query(
                "SELECT state, is_imputed, value = 0 FROM filled WHERE local_date BETWEEN '2022-03-05' AND '2022-03-08'"
            )
        );
        Assert.Equal(
            ["1|2|0"],
            store.Query(
                "SELECT missing, closed, unwatched FROM totals WHERE period = 'year' AND year(local_date) = 2022"
            )
        );
        Assert.Equal(["1|2|0"], store.Query("SELECT missing, closed, unwatched FROM sites"));
        Assert.Equal(["2|closed", "3|closed"], store.Query("SELECT step, state FROM forecasts WHERE q95 = 0"));
        Assert.Equal(["a|counts-while-closed", "null|settings"], store.Query("SELECT site, kind FROM attention"));
    }
}
