using ServerlessForecast.Cli.Display;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Cli.Commands;

/// <summary>What <c>run</c> and <c>demo</c> share: drop the files, run the pipeline and tell the user.</summary>
internal static class StoreRun
{
    public static FolderStore Open(string folder) =>
        string.IsNullOrWhiteSpace(folder) || File.Exists(folder)
            ? throw new UsageException($"--out must name a folder, and '{folder}' is not one.")
            : new FolderStore(folder);

    public static async Task<int> RunAsync(
        FolderStore store,
        IReadOnlyList<InputFile> files,
        Settings flags,
        ReadingOptions reading,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var settings = await FlaggedFiles.ApplyAsync(store, flags, cancellation);
        await FileFlags.SetAsync(store, files.Select(file => file.Name), reading, cancellation);
        settings = settings with { FlagsByFile = await FileFlags.ReadAsync(store, cancellation) };
        foreach (var file in files)
        {
            if (await file.DropAsync(store, cancellation))
            {
                terminal.Notice($"{file.Name} replaces the earlier file of that name.");
            }
        }

        var (manifest, sites) = await new LocalRun(store, TimeProvider.System, terminal.Progress).RunAsync(
            settings,
            cancellation
        );
        Warn(terminal, manifest, sites);
        Ranking.Print(terminal, sites);
        YearlyTotals.Print(terminal, sites);
        terminal.Output.WriteLine($"Results are in {store.FullPath(StoreLayout.Latest)}");
        terminal.Output.WriteLine($"  {string.Join(", ", manifest.Tables.Select(table => table.Name))}");

        // A file that an earlier command left refused is warned about, but it does not fail this one.
        var isRefused = manifest.Inputs.Any(input =>
            input.Refusal is not null && (files.Count == 0 || files.Any(file => file.Name == input.Name))
        );
        return isRefused || sites.Any(site => site.Site.Status != Status.Ok) ? ExitCode.Incomplete : ExitCode.Done;
    }

    private static void Warn(Terminal terminal, Manifest manifest, IReadOnlyList<SiteOutcome> sites)
    {
        terminal.Warn(manifest.Warnings);
        terminal.Warn(
            sites
                .Where(site => site.Flags > 0)
                .Select(site => $"{site.Site.Site}: {site.Flags} suspect stretch(es). See the flags table.")
        );
        terminal.Warn(manifest.Inputs.SelectMany(input => input.Warnings.Select(note => $"{input.Name}: {note}")));
        terminal.Warn(
            sites
                .Select(site => site.Site)
                .Where(site => site.Note is not null)
                .Select(site => $"{site.Site}: {site.Note}")
        );
        terminal.Warn(
            sites
                .SelectMany(site => site.Accuracy)
                .Where(row => row.Status == Status.Failed)
                .Select(row => $"{row.Site}: {row.Model} failed. {row.Note}")
                .Distinct()
        );
        foreach (var input in manifest.Inputs)
        {
            if (input.Refusal is { } refusal)
            {
                terminal.Error(
                    refusal.Describe(input.Name) + (input.UsedSha256 is null ? "" : " Its earlier counts stay in use.")
                );
            }
        }
    }
}
