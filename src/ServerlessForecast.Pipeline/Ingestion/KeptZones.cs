using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>
/// Keeps the zone of a command with its files, among their <see cref="FileFlags"/>. Otherwise the next command would
/// read them again in its own zone, and move every count.
/// </summary>
public static class KeptZones
{
    /// <param name="given">
    /// The command's files, by their names in the store. With none, its zone is for all files.
    /// </param>
    /// <param name="zone">The command's flag.</param>
    /// <returns>The flags to read each file with in this run, and what to tell the user.</returns>
    public static async Task<(
        IReadOnlyDictionary<string, ReadingOptions> Flags,
        IEnumerable<string> Notices
    )> SettleAsync(IStore store, IReadOnlyList<string> given, string? zone, CancellationToken cancellation)
    {
        var saved = await SettingsFile.ReadAsync(store, cancellation);
        var sources = (await SourceIndex.ReadAsync(store, cancellation)).ToDictionary(source => source.Name);
        var patterns = new Settings { Files = saved.Files };
        string? Flagged(string name) => saved.FlagsByFile?.GetValueOrDefault(name)?.Timezone;

        // A store of release 0.1 has the zone of a flag only in the records of its files.
        string? Own(string name) =>
            Flagged(name)
            ?? (
                saved.Timezone is null
                && sources.GetValueOrDefault(name)?.Accepted?.Parts is [{ Timezone: not "UTC" and var read }, ..]
                    ? read
                    : null
            );
        var names = (await store.ListAsync(StoreLayout.Incoming, cancellation))
            .Select(file => file.Path[(StoreLayout.Incoming.Length + 1)..])
            .Union(given)
            .Where(name => !ScanStep.IsHidden(name))
            .ToLookup(name => patterns.ReadingOf(name).Timezone is null);
        var usual = zone
            ?? names[true]
                .Select(Own)
                .OfType<string>()
                .CountBy(each => each)
                .OrderByDescending(each => each.Value)
                .FirstOrDefault()
                .Key;
        var named = given.ToHashSet();
        var zones = names[true]
            .ToDictionary(
                name => name,
                name =>
                    zone is not null && (given.Count == 0 || named.Contains(name))
                        ? (zone == saved.Timezone ? null : zone)
                        : Own(name) ?? (saved.Timezone is null ? usual : null)
            );

        // A pattern's zone wins over the flag, as it does over the setting.
        await FileFlags.SetZonesAsync(
            store,
            zones.Concat(names[false].Select(name => KeyValuePair.Create(name, (string?)null))).ToDictionary(),
            cancellation
        );
        var flags = (await FileFlags.ReadAsync(store, cancellation)).ToDictionary();
        foreach (var name in zones.Keys.Where(name => zones[name] is null && saved.Timezone is not null))
        {
            flags[name] = flags.GetValueOrDefault(name, new()) with { Timezone = saved.Timezone };
        }

        var notices =
            from each in zones
            let isInferred = Own(each.Key) is null && (zone is null || (given.Count > 0 && !named.Contains(each.Key)))
            where each.Value is not null && (isInferred || each.Value != (zone ?? saved.Timezone ?? each.Value))
            group each.Key by (Zone: each.Value, isInferred) into files
            select files.Key.isInferred
                ? $"Without a zone, {ReadingNotes.List(files)} took that of the other files, {files.Key.Zone}."
                : $"The zone {files.Key.Zone} stays with {ReadingNotes.List(files)}. To change it, give --timezone with those files, or with none.";
        return (flags, notices);
    }
}
