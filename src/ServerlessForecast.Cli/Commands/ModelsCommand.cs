using System.CommandLine;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Trees;

namespace ServerlessForecast.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("models", "List the models, and when to use each.");
        command.SetAction(_ =>
        {
            var models = TreeModels
                .Registry.Families.Select(family => (family.Name, family.Advice))
                .Append((ModelChoice.Name, ModelChoice.Advice))
                .ToList();
            var width = models.Max(model => model.Name.Length);
            foreach (var (name, advice) in models)
            {
                terminal.Output.WriteLine($"{name.PadRight(width)}  {advice}");
            }
        });
        return command;
    }
}
