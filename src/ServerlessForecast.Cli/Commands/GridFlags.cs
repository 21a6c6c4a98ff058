using System.CommandLine;
using ServerlessForecast.Pipeline.Configuration;

namespace ServerlessForecast.Cli.Commands;

/// <summary>The settings that decide a series' steps, which <c>inspect</c> shares with <c>run</c>.</summary>
internal sealed class GridFlags(Command command)
{
    private readonly Option<string> timezone = command.Valued(
        "--timezone",
        "zone",
        "The zone of the timestamps, such as Australia/Perth."
    );
    private readonly Option<string> interval = command.Valued(
        "--interval",
        "1h",
        "Sum the counts to longer steps: 15min, 1h, 1d, 1w, 1mo."
    );

    public Settings Read(ParseResult parsed) =>
        new() { Timezone = parsed.GetValue(timezone), Interval = parsed.GetValue(interval) };
}
