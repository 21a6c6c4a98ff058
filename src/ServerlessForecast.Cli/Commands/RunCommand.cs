using System.CommandLine;
using ServerlessForecast.Cli.Display;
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
            Description = "The store: a folder that keeps the counts of every run, and the results.",
        };
        var command = new Command("run", "Add files to a store, compare the models on all its sites, and forecast.")
        {
            inputs,
            output,
        };
        var (flags, reading) = (new SettingsFlags(command), new ReadingFlags(command));
        command.SetAction(
            (parsed, cancellation) =>
            {
                var store = StoreRun.Open(parsed.GetRequiredValue(output));
                var files = InputFile.Find(parsed.GetValue(inputs) ?? [], store);
                return files.Count > 0 || Directory.Exists(store.FullPath(StoreLayout.Incoming))
                    ? StoreRun.RunAsync(store, files, flags.Read(parsed), reading.Read(parsed), terminal, cancellation)
                    : throw new UsageException("Name a file or a folder to read: sforecast run INPUT --out DIR");
            }
        );
        return command;
    }
}
