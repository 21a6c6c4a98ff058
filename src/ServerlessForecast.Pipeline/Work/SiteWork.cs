using System.Collections.Concurrent;
using System.Text.Json;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Work;

/// <summary>
/// One site of a run, opened for its steps. Steps that are given the same one load the counts once between them.
/// Safe for use from several threads.
/// </summary>
public sealed class SiteWork
{
    /// <summary>Beside <see cref="Folder"/>: the work that rests on the tested counts alone.</summary>
    internal const string Tested = "tested";

    private readonly Lazy<Task<SiteSeries>> series;
    private readonly Dictionary<string, Lazy<Task<CountSeries>>> paired;
    private readonly ConcurrentDictionary<(CountSeries, int, int), string> digests = [];

    private SiteWork(IStore store, SiteRequest request, SitePlan plan, CancellationToken cancellation)
    {
        var root = plan.WorkFolder();
        (Store, Request, Plan) = (store, request, plan);
        (Folder, TestedFolder) = ($"{root}/{plan.ContentKey()}", $"{root}/{Tested}");
        series = new(() => plan.LoadAsync(store, cancellation));
        paired = plan.Partners.Keys.ToDictionary(
            model => model,
            model => new Lazy<Task<CountSeries>>(async () =>
                await Pairing.PairAsync(store, plan, model, (await LoadAsync()).Series!, cancellation)
            )
        );
    }

    public string Site => Plan.Site;

    internal IStore Store { get; }

    internal SiteRequest Request { get; }

    internal SitePlan Plan { get; }

    /// <summary>The work on these very counts. A later run can use whatever it finds there.</summary>
    internal string Folder { get; }

    /// <summary>The backtests and the trial of fills, which serve until a new fold has ended.</summary>
    internal string TestedFolder { get; }

    internal string ScreenedPath => $"{Folder}/screened.json";

    internal string DonorPath => $"{Folder}/donor.bin";

    public static async Task<SiteWork> OpenAsync(IStore store, SiteRequest request, CancellationToken cancellation) =>
        new(store, request, await SitePlan.ReadAsync(store, request, cancellation), cancellation);

    internal Task<SiteSeries> LoadAsync() => series.Value;

    /// <summary>What a model is fitted to. The site's files must have joined.</summary>
    internal async Task<CountSeries> SeriesForAsync(string model) =>
        paired.TryGetValue(model, out var withPartners) ? await withPartners.Value : (await LoadAsync()).Series!;

    /// <summary>Stands for the partners' counts, which only some models depend on.</summary>
    internal string PairingKey =>
        field ??= StoreLayout.Digest(
            JsonSerializer.SerializeToUtf8Bytes(new { Plan.Partners, Plan.IsNew }, StoreJson.Options)
        );

    /// <inheritdoc cref="SeriesDigest.Of"/>
    internal string DigestOf(CountSeries counts, int length, int ahead = 0) =>
        digests.GetOrAdd((counts, length, ahead), _ => SeriesDigest.Of(counts, length, ahead));

    /// <summary>A file of <see cref="TestedFolder"/>. It supersedes older ones of its name.</summary>
    /// <param name="causes">Whatever it depends on, beyond what names the folder.</param>
    internal string TestedPath(string name, string extension, params IEnumerable<string?> causes) =>
        $"{TestedFolder}/{name}-{StoreLayout.Digest(causes)}.{extension}";

    /// <summary>Where later runs find a step's archive.</summary>
    /// <param name="causes">Whatever it depends on, beyond what names the folder.</param>
    internal string ArchivePath(ArchiveKind kind, params IEnumerable<string?> causes) =>
        $"{Folder}/{JsonNamingPolicy.CamelCase.ConvertName($"{kind}")}-{StoreLayout.Digest(causes)}.zip";

    /// <summary>Hands an archive to this run. The copy keeps the run safe from the expiry of older work.</summary>
    internal Task StageAsync(ArchiveKind kind, SiteArchive archive, CancellationToken cancellation) =>
        archive.WriteAsync(Store, SiteArchive.PathOf(Request, kind), cancellation);
}
