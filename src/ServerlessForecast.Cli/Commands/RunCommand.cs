using System.CommandLine;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var inputs = new Argument<string[]>("input")
        {
            Description =
                "Files of counts (CSV, xlsx, Parquet), or folders of them. Without any, the store's files are run.",
        };
        var output = new Option<string>("--out")
        {
            Required = true,
            HelpName = "dir",
            Description = $"The store, which keeps the counts of every run and the results: {StoreAddress.Forms}.",
        };
        var command = new Command("run", "Add files to a store, compare the models on all its sites, and forecast.")
        {
            inputs,
            output,
        };
        var (flags, reading) = (new DeclaredFlags<Settings>(command), new DeclaredFlags<ReadingOptions>(command));
        var replace = Delivery.ReplaceFlag(command);
        var save = command.Switch("--save-settings", "Keep this command's flags as the store's settings.");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var store = StoreAddress.Open(parsed.GetRequiredValue(output));
                var files = InputFile.Find(parsed.GetValue(inputs) ?? [], store as FolderStore);
                var delivery = new Delivery(files, reading.Read(parsed).Validated(), parsed.GetValue(replace));
                if (files.Count == 0 && store is FolderStore && !Directory.Exists(store.Locate(StoreLayout.Incoming)))
                {
                    throw new UsageException("Name a file or a folder to read: sforecast run INPUT --out DIR");
                }

                return await StoreRun.RunAsync(
                    store,
                    delivery,
                    flags.Read(parsed),
                    parsed.GetValue(save),
                    terminal,
                    cancellation
                );
            }
        );
        return command;
    }
}
