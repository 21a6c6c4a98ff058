using System.IO.Compression;
using System.Text.Json;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Work;

/// <summary>
/// The steps that leave results, each in an archive of its own: two for a site, one for a group and one for the run.
/// </summary>
internal enum ArchiveKind
{
    Forecast,
    Fill,
    Group,
    Run,
}

/// <summary>
/// All that one step found at one site or group: its rows of each table, its outcome and the figures for the report. It
/// is one zip file, so a later run can reuse it whole, and it is never half there.
/// </summary>
internal sealed class SiteArchive(byte[] bytes)
{
    // What groups need of a site: its JointForecast, SiteTotals and DailyCounts.
    public const string ForecastEntry = "forecast.bin";
    public const string TotalsEntry = "totals.bin";
    public const string CountsEntry = "counts.json";

    private const string OutcomeEntry = "outcome.json";

    public static SiteArchive Empty { get; } = new([]);

    public static async Task<SiteArchive?> ReadAsync(IStore store, string path, CancellationToken cancellation) =>
        await store.ReadCachedAsync(path, cancellation) is { } bytes ? new SiteArchive(bytes) : null;

    /// <summary>What a site left for its run; empty if that step failed.</summary>
    public static async Task<SiteArchive> ReadAsync(
        IStore store,
        SiteRequest site,
        ArchiveKind kind,
        CancellationToken cancellation
    ) => await ReadAsync(store, PathOf(site, kind), cancellation) ?? Empty;

    /// <summary>What a group left for its run.</summary>
    public static async Task<SiteArchive> ReadAsync(IStore store, GroupRequest group, CancellationToken cancellation) =>
        await ReadAsync(store, PathOf(group), cancellation) ?? throw StoreException.Deleted(PathOf(group));

    /// <summary>What a run found of all its sites together.</summary>
    public static async Task<SiteArchive> ReadRunAsync(IStore store, string runId, CancellationToken cancellation) =>
        await ReadAsync(store, PathOfRun(runId), cancellation) ?? throw StoreException.Deleted(PathOfRun(runId));

    public static string PathOfRun(string runId) => $"{StoreLayout.RunWork(runId)}/{ArchiveKind.Run}.zip";

    public static string PathOf(GroupRequest group) => $"{group.Folder}/{ArchiveKind.Group}.zip";

    public static string PathOf(SiteRequest site, ArchiveKind kind) => $"{SitePlan.FolderOf(site)}/{kind}.zip";

    public static (string Name, byte[] Content) Entry<TRow>(Table<TRow> table, IEnumerable<TRow> rows) =>
        (table.Name, table.Stage(rows));

    public static (string Name, byte[] Content) Entry<TOutcome>(TOutcome outcome) => Json(OutcomeEntry, outcome);

    public static (string Name, byte[] Content) Json<T>(string name, T value) =>
        (name, JsonSerializer.SerializeToUtf8Bytes(value, StoreJson.Options));

    public Task WriteAsync(IStore store, string path, CancellationToken cancellation) =>
        store.CacheAsync(path, bytes, cancellation);

    /// <summary>This archive with further entries, which replace any of their names.</summary>
    public SiteArchive With(params IEnumerable<(string Name, byte[] Content)> entries)
    {
        using var content = new MemoryStream();
        content.Write(bytes);
        using (var zip = new ZipArchive(content, bytes.Length == 0 ? ZipArchiveMode.Create : ZipArchiveMode.Update))
        {
            foreach (var entry in entries)
            {
                (bytes.Length == 0 ? null : zip.GetEntry(entry.Name))?.Delete();
                using var stream = zip.CreateEntry(entry.Name, CompressionLevel.Fastest).Open();
                stream.Write(entry.Content);
            }
        }

        return new SiteArchive(content.ToArray());
    }

    public SiteArchive Without(params IEnumerable<string> names)
    {
        using var content = new MemoryStream();
        content.Write(bytes);
        using (var zip = new ZipArchive(content, ZipArchiveMode.Update))
        {
            foreach (var name in names)
            {
                zip.GetEntry(name)?.Delete();
            }
        }

        return new SiteArchive(content.ToArray());
    }

    public TOutcome? Outcome<TOutcome>()
        where TOutcome : class => Json<TOutcome>(OutcomeEntry);

    public T? Json<T>(string name)
        where T : class => Find(name) is { } json ? JsonSerializer.Deserialize<T>(json, StoreJson.Options) : null;

    public byte[]? Find(string name)
    {
        using var zip = bytes.Length == 0 ? null : new ZipArchive(new MemoryStream(bytes));
        if (zip?.GetEntry(name) is not { } entry)
        {
            return null;
        }

        using var stream = entry.Open();
        var content = new byte[entry.Length];
        stream.ReadExactly(content);
        return content;
    }
}
