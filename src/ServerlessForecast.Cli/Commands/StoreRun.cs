using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Cli.Commands;

/// <summary>What <c>run</c> and <c>demo</c> share: deliver the files, run the pipeline and tell the user.</summary>
internal static class StoreRun
{
    /// <param name="savesFlags">Whether the flags become the store's settings.</param>
    public static async Task<int> RunAsync(
        IStore store,
        Delivery delivery,
        Settings flags,
        bool savesFlags,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var flagged = await FlaggedFiles.CheckAsync(store, flags, cancellation);
        await using var held = await RunTurns.HoldAsync(store, TimeProvider.System, terminal.Notice, cancellation);
        var settings = await flagged.StoreAsync(store, cancellation);
        if (savesFlags)
        {
            await SettingsFile.SaveAsync(store, settings, cancellation);
            terminal.Notice($"The settings are saved in {store.Locate(StoreLayout.Settings)}");
        }

        var names = await delivery.RunAsync(store, terminal, cancellation);
        var zones = await KeptZones.ReadAsync(store, names, flags.Timezone, cancellation);
        settings = settings.With(await zones.StoreAsync(store, cancellation));
        zones.Notices.ToList().ForEach(terminal.Notice);
        var earlier = await Manifest.ReadLatestAsync(store, cancellation);
        var run = await new LocalRun(store, TimeProvider.System, terminal.Progress)
        {
            OnLostCells = (site, model, cause) => terminal.Warn([$"{site}: {model} did not finish. {cause}"]),
        }.RunAsync(settings, cancellation);
        if (SettingsFile.Dropped(earlier?.Settings ?? new(), settings).ToList() is { Count: > 0 } dropped)
        {
            terminal.Warn([
                $"The last run had settings that this one lacks: {string.Join(", ", dropped)}. "
                    + "A flag holds for one run, unless you add --save-settings.",
            ]);
        }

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
            input.Refusal is not null && (names.Count == 0 || names.Contains(input.Name))
        );
        return
            isRefused
            || sites.Any(site => site.Site.Status != Status.Ok)
            || run.Groups.Any(group => group.Failure is not null)
            ? ExitCode.Incomplete
            : ExitCode.Done;
    }

    /// <summary>The gravest come last, where the eye falls.</summary>
    public static void Warn(Terminal terminal, IReadOnlyList<Doubt> doubts)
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
