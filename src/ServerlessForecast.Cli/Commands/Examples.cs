using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace ServerlessForecast.Cli.Commands;

/// <summary>The usual help, followed by examples of the command.</summary>
internal sealed class Examples(HelpAction help) : SynchronousCommandLineAction
{
    /// <summary>The first of each command also stands in the tool's own help.</summary>
    public static IReadOnlyList<(string Line, string Purpose)> All { get; } =
    [
        ("demo", "See it work on simulated counts"),
        ("inspect counts.csv", "Check how a file is read"),
        ("inspect counts.csv --date-order dmy --json", "Override a guess, and print JSON"),
        ("run counts.csv --out out", "Forecast, fill and report"),
        ("run exports --out out --timezone Australia/Perth --holidays AU-WA", "A folder, on the local calendar"),
        ("run --out out --groups regions.csv --save-settings", "Add up regions, in this run and later ones"),
        ("run --out out --models all --csv", "The store again, with every model"),
        ("holidays AU-WA --year 2025", "List a region's holidays, to check or edit"),
        ("schema", "Print the JSON schema of settings.json"),
        ("upload exports --to https://ACCOUNT.blob.core.windows.net", "Hand files to the deployed app"),
        ("upload exports --to https://ACCOUNT.blob.core.windows.net --wait", "And wait until it has published them"),
        ("fetch https://ACCOUNT.blob.core.windows.net --out out", "Download its newest results"),
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var option = root.Options.OfType<HelpOption>().Single();
        option.Action = new Examples((HelpAction)option.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var exit = help.Invoke(parseResult);
        var (command, output) = (parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
        var byCommand = All.ToLookup(example => example.Line.Split(' ')[0]);
        var examples = (
            command is RootCommand ? byCommand.Select(each => each.First()) : byCommand[command.Name]
        ).ToList();
        if (examples.Count > 0)
        {
            output.WriteLine("Examples:");
            examples.ForEach(example =>
                output.WriteLine($"  # {example.Purpose}{output.NewLine}  sforecast {example.Line}")
            );
        }

        return exit;
    }
}
