using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ServerlessForecast.Cli.Commands;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Testing;

namespace ServerlessForecast.Cli.Tests;

/// <summary>What the tool says of itself, and how it says it.</summary>
public sealed partial class HelpTests
{
    [Fact]
    public async Task EveryExample_Parses_AndIsInItsCommandsHelp()
    {
        var root = Tool.CreateCommands(new Terminal(TextWriter.Null, TextWriter.Null, false));
        foreach (var (line, _) in Examples.All)
        {
            Assert.Empty(root.Parse(line).Errors);
            Assert.DoesNotContain(root.Parse(line).Tokens, token =>
                token is { Type: System.CommandLine.Parsing.TokenType.Argument, Value: ['-', ..] }
            );
            var help = await ToolResult.OfAsync(line.Split(' ')[0], "--help");
            Assert.Equal(0, help.Exit);
            Assert.Contains($"sforecast {line}", help.Output);
        }
    }

    [Fact]
    public async Task TheManual_HasEveryCommandAndFlag_AndNoOther()
    {
        var root = Tool.CreateCommands(new Terminal(TextWriter.Null, TextWriter.Null, false));
        var reading = MarkdownTable
            .Rows("docs/input.md", "Option")
            .SelectMany(row => row[0].Split(", "))
            .Select(key => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(key.Trim('`')));
        var settings = MarkdownTable
            .Rows("docs/settings.md", "Key")
            .SelectMany(row => Flag().Matches(row[1]))
            .Select(flag => flag.Value);
        var own = Flag()
            .Matches(MarkdownTable.Rows("docs/settings.md", "Command").First()[0])
            .Select(flag => flag.Value);

        Assert.Equal(
            root.Subcommands.Select(command => command.Name).Order(),
            MarkdownTable.Rows("docs/settings.md", "Command").Select(row => row[0].Trim('`').Split(' ')[1]).Order()
        );
        Assert.Equal(
            root.Subcommands.Single(command => command.Name == "run").Options.Select(option => option.Name).Order(),
            settings.Union(reading).Union(own).Order()
        );
        Assert.Equal(Repository.Read("docs/settings.schema.json"), (await ToolResult.OfAsync("schema")).Output);
        Assert.Matches(@"^\d+\.\d+\.\d+", (await ToolResult.OfProcessAsync("--version")).Output);
    }

    [Theory]
    [InlineData("--models", "seasonal_nb", "Did you mean seasonal-nb?")]
    [InlineData("--models", "crostno", "Did you mean croston?")]
    [InlineData("--models", "Auto", "Did you mean auto?")]
    [InlineData("--models", "prophet", "'prophet'. The models are")]
    [InlineData("--timezone", "perth", "Did you mean Australia/Perth?")]
    [InlineData("--timezone", "America/New York", "Did you mean America/New_York?")]
    public async Task AMistypedName_GetsASuggestion_IfOneIsClose(string flag, string value, string expected)
    {
        using var folder = new TempFolder();

        Assert.Contains(expected, (await ToolResult.OfAsync("demo", "--out", folder["out"], flag, value)).Error);
    }

    [Theory]
    [InlineData(false, false, "Filling: 2 of 2\nerror: No.\n")]
    [InlineData(
        true,
        false,
        "\rFilling          [##########----------] 1 of 2\rFilling          [####################] 2 of 2\nerror: No.\n"
    )]
    [InlineData(
        true,
        true,
        "\rFilling          [##########----------] 1 of 2\rFilling          [####################] 2 of 2\n\e[31merror:\e[0m No.\n"
    )]
    public void ATerminalGetsABar_AndALogGetsLines(bool isInteractive, bool hasColour, string expected)
    {
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(TextWriter.Null, error, isInteractive) { HasColour = hasColour };

        terminal.Progress("Filling", 1, 2);
        terminal.Progress("Filling", 2, 2);
        terminal.Error("No.");

        Assert.Equal(expected, error.ToString());
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    [InlineData("th-TH")]
    public async Task AnyLocale_GivesTheSameFiles(string locale)
    {
        using var folder = new TempFolder();
        var input = folder.Write(
            "in.csv",
            SampleCsv.File("ISTANBUL pier", 1, 900) + SampleCsv.Rows("ISTANBUL pier", [1, 900, 1], 900)
        );

        // In this process the tool is not shielded by its own start-up, as the Functions app is not.
        async Task<string[]> FilesAsync(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            var store = folder[$"out{culture.Name}"];
            await ToolResult.OfAsync(
                "run",
                input,
                "--out",
                store,
                "--csv",
                "--holidays",
                "AU-WA",
                "--models",
                "auto,acp"
            );
            return
            [
                .. Directory
                    .GetFiles(Path.Combine(store, "results/latest"))
                    .Where(file => Path.GetExtension(file) is ".csv" or ".html")
                    .Order(StringComparer.Ordinal)
                    .Select(file => RunIdOrTime().Replace(File.ReadAllText(file), "")),
            ];
        }

        Assert.Equal(await FilesAsync(CultureInfo.InvariantCulture), await FilesAsync(new CultureInfo(locale)));
    }

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Flag();

    [GeneratedRegex(@"\d{8}T\d{9}Z-\w{6}|Made on \d+ \w{3} 20\d\d at \d\d:\d\d")]
    private static partial Regex RunIdOrTime();
}
