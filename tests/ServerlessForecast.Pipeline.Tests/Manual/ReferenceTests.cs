using System.Text.Json;
using System.Text.RegularExpressions;
using Json.Schema;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Publishing;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Testing;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Pipeline.Tests.Manual;

/// <summary>Holds the manual's references to the code.</summary>
public sealed partial class ReferenceTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(SettingsSchema.Text());

    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Select(page => $"docs/{Path.GetFileName(page)}");

    [Fact]
    public void TheTablesPage_NamesEveryTableAndColumn_InOrder()
    {
        var documented = MarkdownTable
            .Rows("docs/results.md", "Table")
            .Select(row =>
            {
                var columns = Aside()
                    .Replace(row[2], "")
                    .Split(", ")
                    .SelectMany(column =>
                        column switch
                        {
                            "time" => ["timestamp", "local_date", "local_hour"],
                            "those of `totals`" => TotalRow
                                .Table.CreateBuffers()
                                .Skip(1)
                                .Select(each => each.Field.Name),
                            "range" => ["start", "end", "steps"],
                            "distribution" =>
                            [
                                "mean",
                                "p_zero",
                                .. DistributionSummary.Percents.Select(percent => $"q{percent:00}"),
                            ],
                            _ => new[] { column.Trim('`') },
                        }
                    );
                var key =
                    row[0].StartsWith("`group_", StringComparison.Ordinal) ? "group "
                    : row[0] == "`clusters`" ? ""
                    : "site ";
                return $"{row[0].Trim('`')}: {key}{string.Join(' ', columns)}";
            });

        Assert.Equal(
            ResultTables.All.Select(each =>
                $"{each.Table.Name}: {string.Join(' ', each.Table.CreateBuffers().Select(column => column.Field.Name))}"
            ),
            documented
        );
    }

    [Fact]
    public void TheSettingsPages_NameEveryKey()
    {
        static IEnumerable<string> Documented(string page, string heading) =>
            MarkdownTable
                .Rows(page, heading)
                .SelectMany(row => row[0].Split(", "))
                .Select(key => key.Trim('`'))
                .Order();
        Assert.Equal(SettingsFile.KeysOf<Settings>().Order(), Documented("docs/settings.md", "Key"));
        Assert.Equal(SettingsFile.KeysOf<ReadingOptions>().Order(), Documented("docs/input.md", "Option"));
    }

    /// <summary>After a change, write it again with <c>sforecast schema</c>.</summary>
    [Fact]
    public void TheManualsSchema_IsTheOneThatTheDeclarationsGive() =>
        Assert.Equal(SettingsSchema.Text(), Repository.Read("docs/settings.schema.json"));

    [Theory]
    [InlineData("""{"$schema": "settings.schema.json", "models": "acp-2-1,auto", "horizons": [1, 20000]}""", true)]
    [InlineData("""{"modelOptions": {"croston": {"alpha": 0.1}}, "files": {"*": {"dateOrder": "dmy"}}}""", true)]
    [InlineData("""{"pairs": [["a", "b"]], "holidays": ["AU-WA"], "yearStart": 7, "csv": true}""", true)]
    [InlineData("""{"pairs": [["a"]]}""", false)]
    [InlineData("""{"fold": 3}""", false)]
    [InlineData("""{"folds": 0}""", false)]
    [InlineData("""{"horizons": [20001]}""", false)]
    [InlineData("""{"imputations": 101}""", false)]
    [InlineData("""{"preset": "book"}""", false)]
    [InlineData("""{"files": {"*": {"stamps": "middle"}}}""", false)]
    public void TheSchema_AgreesWithTheReader(string settings, bool isValid) =>
        Assert.Equal(
            (isValid, isValid),
            (
                Schema.Evaluate(JsonElement.Parse(settings)).IsValid,
                Record.Exception(() => SettingsFile.Parse(settings)) is null
            )
        );

    [Fact]
    public void EveryModel_IsInTheModelsPageAndTheBenchmarks()
    {
        Assert.All(TreeModels.Registry.Families, family =>
        {
            Assert.Contains($"`{family.Name}`", Repository.Read("docs/models.md"));
            Assert.Contains($"| `{family.Name}` |", Repository.Read("docs/benchmarks.md"));
        });
    }

    [Fact]
    public void TheAttentionPage_NamesEveryKindOfDoubt_InOrder() =>
        Assert.Equal(
            Enum.GetNames<DoubtKind>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName),
            MarkdownTable
                .Rows("docs/attention.md", "`kind`")
                .SelectMany(row => row[0].Split(", "))
                .Select(kind => kind.Trim('`'))
        );

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void TheLibrarysExamples_AreTheOnesThatAreTested(int block)
    {
        var example = Repository
            .Read("docs/library.md")
            .Split("```")[block]
            .Split('\n')
            .Skip(1)
            .Select(line => line.Trim());
        var test = Repository
            .Read("tests/ServerlessForecast.Core.Tests/LibraryExampleTests.cs")
            .Split('\n')
            .Select(line => line.Trim());

        Assert.Contains(string.Join('\n', example), string.Join('\n', test));
    }

    [Fact]
    public void EveryLink_LeadsToAFileAndHeading_AndEveryPageIsLinked()
    {
        var reached = new HashSet<string>();
        foreach (var page in Pages.Concat(["README.md", "CONTRIBUTING.md", "CHANGELOG.md"]))
        {
            foreach (var link in Link().Matches(Repository.Read(page)).Select(match => match.Groups))
            {
                var target = link[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link[1].Value);
                var anchors = Repository
                    .Read(target)
                    .Split('\n')
                    .Where(line => line.StartsWith('#'))
                    .Select(line =>
                        NotInAnchor().Replace(line.TrimStart('#', ' ').ToLowerInvariant(), "").Replace(' ', '-')
                    );
                Assert.True(link[2].Length == 0 || anchors.Contains(link[2].Value), $"{page}: {link[0]}");
                reached.Add(target.Replace('\\', '/'));
            }
        }

        Assert.Empty(Pages.Except(reached));
    }

    [GeneratedRegex(@" \([^)]*\)")]
    private static partial Regex Aside();

    [GeneratedRegex(@"\]\((?!https:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex NotInAnchor();
}
