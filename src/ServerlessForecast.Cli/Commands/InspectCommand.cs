using System.CommandLine;
using System.Text.Json;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Input;
using static System.FormattableString;

namespace ServerlessForecast.Cli.Commands;

internal static class InspectCommand
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
    };

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("file");
        var command = new Command(
            "inspect",
            "Show how a file is understood, and every assumption made. Writes nothing."
        )
        {
            file,
        };
        var json = command.Switch("--json", "Print it as JSON.");
        var (grid, reading) = (
            new DeclaredFlags<Settings>(command, "timezone", "interval"),
            new DeclaredFlags<ReadingOptions>(command)
        );
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var settings = grid.Read(parsed) with
            {
                Files = new Dictionary<string, ReadingOptions> { ["*"] = reading.Read(parsed).Validated() },
            };
            using var content = File.Exists(path)
                ? File.OpenRead(path)
                : throw new UsageException($"There is no file '{path}'.");
            var found = Inspection.Of(
                content.CanSeek ? content : throw new UsageException($"'{path}' is not a regular file."),
                Path.GetFileName(path),
                settings.Validated()
            );
            if (found.Refusal is { } refusal)
            {
                terminal.Error(refusal.Describe(path));
                return ExitCode.Incomplete;
            }

            if (parsed.GetValue(json))
            {
                terminal.Output.WriteLine(
                    JsonSerializer.Serialize(
                        new
                        {
                            found.Interval,
                            found.Sites,
                            found.Notes,
                        },
                        Json
                    )
                );
            }
            else
            {
                Print(terminal, found);
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static void Print(Terminal terminal, Inspection found)
    {
        terminal.Print([
            ["site", "interval", "first", "last", "observed", "missing", "zeros", "total"],
            .. found.Sites.Select(site =>
                new[]
                {
                    site.Site,
                    site.Interval,
                    Invariant($"{site.First:yyyy-MM-dd HH:mm}"),
                    Invariant($"{site.Last:yyyy-MM-dd HH:mm}"),
                    $"{site.Observed}",
                    $"{site.Missing}",
                    $"{site.Zeros}",
                    Invariant($"{site.Total:0.###}"),
                }
            ),
        ]);
        foreach (var note in found.Notes)
        {
            terminal.Output.WriteLine($"- {note}");
        }
    }
}
