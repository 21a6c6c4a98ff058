using System.CommandLine;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Configuration;

namespace ServerlessForecast.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("schema", "Print the JSON schema of settings.json, for an editor to check it by.");
        command.SetAction(_ => terminal.Output.Write(SettingsSchema.Text()));
        return command;
    }
}
