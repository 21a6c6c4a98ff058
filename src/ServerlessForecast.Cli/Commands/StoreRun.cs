using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Report;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Cli.Commands;

/// <summary>What the commands share: drop the files, run the pipeline and tell the user.</summary>
internal static class StoreRun
{
    public static async Task DropAsync(
        IStore store,
        IReadOnlyList<InputFile> files,
        ReadingOptions reading,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        // The flags go first, because a deployed app reads a file as soon as it lands.
        await FileFlags.SetAsync(store, [.. files.Select(file => file.Name)], reading, cancellation);
        foreach (var file in files)
        {
            if (await file.DropAsync(store, cancellation))
            {
                terminal.Notice($"{file.Name} replaces the earlier file of that name.");
            }
        }
    }

    public static async Task<int> RunAsync(
        IStore store,
        IReadOnlyList<InputFile> files,
        Settings flags,
        ReadingOptions reading,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var settings = await FlaggedFiles.ApplyAsync(store, flags, cancellation);
        await DropAsync(store, files, reading, terminal, cancellation);
        settings = settings with { FlagsByFile = await FileFlags.ReadAsync(store, cancellation) };
        var run = await new LocalRun(store, TimeProvider.System, terminal.Progress).RunAsync(settings, cancellation);
        var (manifest, sites) = run;
        Warn(terminal, manifest.Attention);
        Headlines.Print(terminal, Lead.Of(run.Groups, sites.Count > 0 ? sites[0] : null));
        Ranking.Print(terminal, sites);
        YearlyTotals.Print(terminal, run);
        terminal.Output.WriteLine($"Report: {store.Locate($"{StoreLayout.Latest}/{StoreLayout.ReportName}")}");
        terminal.Output.WriteLine(
            $"Tables beside it: {string.Join(", ", manifest.Tables.Select(table => table.Name))}"
        );

        // A file that an earlier command left refused is warned about, but it does not fail this one.
        var isRefused = manifest.Inputs.Any(input =>
            input.Refusal is not null && (files.Count == 0 || files.Any(file => file.Name == input.Name))
        );
        return
            isRefused
            || sites.Any(site => site.Site.Status != Status.Ok)
            || run.Groups.Any(group => group.Failure is not null)
            ? ExitCode.Incomplete
            : ExitCode.Done;
    }

    /// <summary>The gravest come last, where the eye falls.</summary>
    private static void Warn(Terminal terminal, IReadOnlyList<Doubt> doubts)
    {
        foreach (var kind in doubts.GroupBy(doubt => doubt.Kind, doubt => doubt.Describe()).Reverse())
        {
            if (kind.Key == DoubtKind.RefusedFile)
            {
                kind.ToList().ForEach(terminal.Error);
            }
            else
            {
                terminal.Warn(kind);
            }
        }
    }
}
