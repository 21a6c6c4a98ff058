using NodaTime;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.CountFiles;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>Tells a later version of a file from another file that happens to have its name.</summary>
public static class Replacement
{
    /// <summary>
    /// Whether new content in place of a stored file's would lose counts: it lacks a row that held one, or it changes
    /// most of those above zero. A blank in place of a count is a correction. Content that cannot be read loses
    /// nothing, since a refusal leaves the earlier counts in use.
    /// </summary>
    /// <param name="name">The stored file's path below <c>incoming/</c>.</param>
    /// <param name="content">Can seek, and is left open.</param>
    /// <param name="flags">Those that come with the content.</param>
    public static async Task<bool> WouldLoseCountsAsync(
        IStore store,
        string name,
        Stream content,
        ReadingOptions flags,
        CancellationToken cancellation
    )
    {
        var settings = await SettingsFile.ReadAsync(store, cancellation);
        await using var file = await store.OpenAsync(StoreLayout.IncomingFile(name), cancellation);
        await using var stored = await Scratch.CopyOfAsync(file?.Content ?? Stream.Null, cancellation);
        var options = settings.ReadingOf(name);
        var newer = (flags with { Timezone = options.Timezone }).Over(
            (settings with { FlagsByFile = null }).ReadingOf(name)
        );
        if (RowsOf(stored, name, options) is not { } earlier || RowsOf(content, name, newer) is not { } later)
        {
            return false;
        }

        var counted = earlier.Where(row => row.Value is not null).ToList();
        return counted.Exists(row => !later.ContainsKey(row.Key))
            || 2 * counted.Count(row => row.Value > 0 && later[row.Key] is { } count && count != row.Value)
                > counted.Count(row => row.Value > 0);
    }

    /// <summary>
    /// For a replacement that has been made already, as in a storage account. Null if it covers as much.
    /// </summary>
    internal static Doubt? Shortfall(IReadOnlyList<SeriesPart> earlier, IReadOnlyList<SeriesPart> later)
    {
        var bySite = later.ToLookup(part => part.Site);
        bool IsCovered(SeriesPart old) =>
            bySite[old.Site].Any()
            && !(
                bySite[old.Site].Min(part => part.First) > old.First
                || bySite[old.Site].Max(part => part.Last) < old.Last
            )
            && !bySite[old.Site].All(part => part.Interval == old.Interval && part.Rows < old.Rows);
        return earlier.Where(old => !IsCovered(old)).Select(old => old.Site).Distinct().ToList() is { Count: > 0 } sites
            ? new Doubt(
                DoubtKind.ReplacedCounts,
                $"It replaced a file of its name that had more rows for {ReadingNotes.List(sites)}. Those counts are no longer in use.",
                "Add the earlier file again under another name. If this was meant, add this file once more."
            )
            : null;
    }

    private static Dictionary<(string Site, Instant Time), double?>? RowsOf(
        Stream content,
        string name,
        ReadingOptions options
    )
    {
        try
        {
            var rows = new Dictionary<(string, Instant), double?>();
            foreach (var site in CountFile.Read(content, name, options).Sites)
            {
                foreach (var (time, count) in site.Readings)
                {
                    rows[(site.Site, time)] = count;
                }
            }

            return rows;
        }
        catch (Exception unread) when (unread is RefusedFileException or ReaderFaultException)
        {
            return null;
        }
    }
}
