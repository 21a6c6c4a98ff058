using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Cli.Commands;

/// <summary>Has the deployed app run a store, waits for it and tells the user.</summary>
internal static class AppRun
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <param name="names">The command's files, whose refusal fails it.</param>
    public static async Task<int> RunAsync(
        IStore store,
        IReadOnlyList<string> names,
        TimeSpan timeout,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        terminal.Notice("Waiting for the app's run.");
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeout);
        RunEnd end;
        try
        {
            end = await StoreRequests.RunAsync(store, Pause, terminal.Notice, deadline.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            terminal.Error(
                $"No run has ended within {timeout.TotalSeconds} s. The files are stored. Give a longer --timeout or, "
                    + "if no stage was shown, check that the app is deployed and subscribed: azd hooks run postdeploy"
            );
            return ExitCode.Incomplete;
        }

        if (end.Error is { } error)
        {
            terminal.Error($"The app's run failed, and the last results stand. {error}");
            return ExitCode.Incomplete;
        }

        var doubts = (await Manifest.ReadLatestAsync(store, cancellation))?.Attention ?? [];
        StoreRun.Warn(terminal, doubts);
        terminal.Output.WriteLine($"Run {end.RunId} is in {store.Locate(StoreLayout.Latest)}");
        return doubts.Any(doubt =>
            doubt.Kind == DoubtKind.NoResult || (doubt.Kind == DoubtKind.RefusedFile && names.Contains(doubt.File))
        )
            ? ExitCode.Incomplete
            : ExitCode.Done;
    }
}
