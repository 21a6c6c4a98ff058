using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>
/// Keeps the zone of a command with its files, among their <see cref="FileFlags"/>. Otherwise the next command would
/// read them again in its own zone, and move every count.
/// </summary>
public sealed class KeptZones
{
    private readonly Settings saved;
    private readonly Dictionary<string, Source> sources;
    private readonly HashSet<string> given;
    private readonly string? flag;

    /// <summary>The stored files, by whether a pattern gives their zone. That wins over the flag.</summary>
    private readonly ILookup<bool, string> byPattern;

    private KeptZones(
        Settings saved,
        IEnumerable<Source> sources,
        IEnumerable<string> stored,
        IEnumerable<string> given,
        string? flag
    )
    {
        (this.saved, this.sources, this.given, this.flag) = (
            saved,
            sources.ToDictionary(source => source.Name),
            [.. given],
            flag
        );
        byPattern = stored.ToLookup(name =>
            new Settings { Files = saved.Files }
                .ReadingOf(name)
                .Timezone
                is not null
        );
        Usual = flag
            ?? byPattern[false]
                .Select(Own)
                .OfType<string>()
                .CountBy(zone => zone)
                .OrderByDescending(zone => zone.Value)
                .FirstOrDefault()
                .Key;
    }

    /// <summary>
    /// What to tell the user: which files took the others' zone, and which keep another than the run's.
    /// </summary>
    public IEnumerable<string> Notices =>
        from name in byPattern[false]
        let zone = Kept(name)
        let isInferred = Own(name) is null && !IsFlagged(name)
        where zone is not null && (isInferred || zone != (flag ?? saved.Timezone ?? zone))
        group name by (zone, isInferred) into files
        select files.Key.isInferred
            ? $"Without a zone, {ReadingNotes.List(files)} took that of the other files, {files.Key.zone}."
            : $"The zone {files.Key.zone} stays with {ReadingNotes.List(files)}. "
                + "To change it, give --timezone with those files, or with none.";

    private string? Usual { get; }

    /// <param name="given">
    /// The command's files, by their names in the store. With none, its zone is for all files.
    /// </param>
    /// <param name="flag">The command's zone.</param>
    public static async Task<KeptZones> ReadAsync(
        IStore store,
        IReadOnlyList<string> given,
        string? flag,
        CancellationToken cancellation
    ) =>
        new(
            await SettingsFile.ReadAsync(store, cancellation),
            await SourceIndex.ReadAsync(store, cancellation),
            await ScanStep.StoredAsync(store, cancellation),
            given,
            flag
        );

    /// <returns>The flags to read each file with in this run.</returns>
    public async Task<IReadOnlyDictionary<string, ReadingOptions>> StoreAsync(
        IStore store,
        CancellationToken cancellation
    )
    {
        var zones = byPattern[false].ToDictionary(name => name, Kept);
        await FileFlags.SetZonesAsync(
            store,
            [.. byPattern[true], .. zones.Keys],
            zones.GetValueOrDefault,
            cancellation
        );

        // The files that go by the setting do so in this run too, although its flag hides that setting.
        var flags = (await FileFlags.ReadAsync(store, cancellation)).ToDictionary();
        foreach (var name in zones.Keys.Where(name => zones[name] is null && saved.Timezone is not null))
        {
            flags[name] = flags.GetValueOrDefault(name, new()) with { Timezone = saved.Timezone };
        }

        return flags;
    }

    private bool IsFlagged(string name) => flag is not null && (given.Count == 0 || given.Contains(name));

    /// <returns>Null if the file goes by the setting, so that a change to that reaches it.</returns>
    private string? Kept(string name) =>
        IsFlagged(name) ? (flag == saved.Timezone ? null : flag) : Own(name) ?? (saved.Timezone is null ? Usual : null);

    /// <summary>A store of release 0.1 has the zone of a flag only in the records of its files.</summary>
    private string? Own(string name)
    {
        var read = sources.GetValueOrDefault(name)?.Accepted?.Parts is [var part, ..] ? part.Timezone : null;
        return saved.FlagsByFile?.GetValueOrDefault(name)?.Timezone
            ?? (saved.Timezone is null && read != "UTC" ? read : null);
    }
}
