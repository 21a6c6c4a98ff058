using System.CommandLine;
using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Cli.Commands;

internal static class UploadCommand
{
    private const int DefaultTimeout = 3600;
    private const int LongestTimeout = 86_400;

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
        var (reading, replace) = (new DeclaredFlags<ReadingOptions>(command), Delivery.ReplaceFlag(command));
        var wait = command.Switch("--wait", "Ask the app for a run, show its stages, and end when it has published.");
        var timeout = command.Valued("--timeout", "seconds", $"The longest wait. The default is {DefaultTimeout}.");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var store = StoreAddress.Open(parsed.GetRequiredValue(to));
                var longestWait = LongestWait(store, parsed.GetValue(wait), parsed.Number(timeout));
                var files = InputFile.Find(parsed.GetRequiredValue(inputs), store as FolderStore);
                var names = await new Delivery(
                    files,
                    reading.Read(parsed).Validated(),
                    parsed.GetValue(replace)
                ).RunAsync(store, terminal, cancellation);
                terminal.Output.WriteLine($"{files.Count} file(s) are in {store.Locate(StoreLayout.Incoming)}");
                return longestWait is { } limit
                    ? await AppRun.RunAsync(store, names, limit, terminal, cancellation)
                    : ExitCode.Done;
            }
        );
        return command;
    }

    /// <returns>Null if the command does not wait.</returns>
    private static TimeSpan? LongestWait(IStore store, bool waits, int? seconds) =>
        (waits, seconds) switch
        {
            (false, null) => null,
            (false, _) => throw new UsageException("--timeout is the longest wait, so give --wait too."),
            _ when store is FolderStore => throw new UsageException(
                "No app watches a folder, so there is no run to wait for. Use sforecast run."
            ),
            (_, < 1 or > LongestTimeout) => throw new UsageException($"--timeout takes 1 to {LongestTimeout} seconds."),
            _ => TimeSpan.FromSeconds(seconds ?? DefaultTimeout),
        };
}
