using System.Text.RegularExpressions;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Tests.Runs;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Pipeline.Tests.Manual;

public sealed partial class QueryingPageTests
{
    [Fact]
    public async Task TheDuckDbQueries_GiveWhatThePageSays()
    {
        // Four weeks from a Monday, with 2 in each of a day's first twelve hours and 1 in the others.
        var counts = Enumerable.Range(0, 672).Select(hour => (int?)(hour % 24 < 12 ? 2 : 1));
        using var store = new TestStore().Drop(
            "a.csv",
            SampleCsv.Header + SampleCsv.Rows("a", counts) + SampleCsv.Rows("b", counts)
        );
        var settings = new Settings { Models = ["mean", "seasonal-mean", "auto"] };
        string[] runs = [(await store.RunAsync(settings)).RunId, (await store.RunAsync(settings)).RunId];

        var answers = Queries()
            .Matches(Repository.Read("docs/querying.md"))
            .Select(query =>
                store.Query(Tables().Replace(query.Groups[1].Value, match => $"{match.Value}{store.Latest}/"))
            )
            .ToList();

        Assert.Collection(
            answers,
            best => Assert.Equal(["a|auto|0|null", "a|seasonal-mean|0|null"], best.Take(2)),
            week => Assert.Equal(Enumerable.Repeat("36|36|36", 14), week.Select(day => day.Split('|', 3)[2])),
            network =>
                Assert.Equal(
                    [.. Enumerable.Repeat("2|72|72|72", 7), "2|504|504|504"],
                    network.Select(row => row.Split('|', 3)[2])
                ),
            years => Assert.Equal(["a|2024|1008|1008|1008|0", "b|2024|1008|1008|1008|0"], years),
            groups => Assert.Equal(["all|2024|2|2016|2016|2016|null|null|null"], groups),
            doubts => Assert.Equal(["a|2024|1008|null|null", "b|2024|1008|null|null"], doubts),
            usual => Assert.Equal((336, "a|1|0|2", "b|7|23|1"), (usual.Count, usual[0], usual[^1])),
            history => Assert.Equal(runs.Select(run => $"a|{run}|1008"), history.Take(2))
        );
    }

    [GeneratedRegex("(FROM|JOIN) '")]
    private static partial Regex Tables();

    [GeneratedRegex("```sql\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Queries();
}
