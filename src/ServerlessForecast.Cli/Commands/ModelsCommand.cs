using System.CommandLine;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Core.Models;

namespace ServerlessForecast.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("models", "List the models, and when to use each.");
        command.SetAction(_ =>
        {
            var width = ModelCatalog.Families.Max(family => family.Name.Length);
            foreach (var family in ModelCatalog.Families)
            {
                terminal.Output.WriteLine($"{family.Name.PadRight(width)}  {family.Advice}");
            }
        });
        return command;
    }
}
