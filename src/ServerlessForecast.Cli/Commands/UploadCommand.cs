using System.CommandLine;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Cli.Commands;

internal static class UploadCommand
{
    public static Command Create(Terminal terminal)
    {
        var inputs = new Argument<string[]>("input")
        {
            Description = "Files of counts, or folders of them.",
            Arity = ArgumentArity.OneOrMore,
        };
        var to = new Option<string>("--to")
        {
            Required = true,
            HelpName = "store",
            Description = $"The store: {StoreAddress.Forms}.",
        };
        var command = new Command("upload", "Add files to a store without running it. A deployed app then does that.")
        {
            inputs,
            to,
        };
        var (reading, replace) = (new ReadingFlags(command), Delivery.ReplaceFlag(command));
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var store = StoreAddress.Open(parsed.GetRequiredValue(to));
                var files = InputFile.Find(parsed.GetRequiredValue(inputs), store as FolderStore);
                await new Delivery(files, reading.Read(parsed), parsed.GetValue(replace)).RunAsync(
                    store,
                    terminal,
                    cancellation
                );
                terminal.Output.WriteLine($"{files.Count} file(s) are in {store.Locate(StoreLayout.Incoming)}");
            }
        );
        return command;
    }
}
