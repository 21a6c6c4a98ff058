using System.Text.Json;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>
/// One site of a run, opened for its steps. Steps that are given the same one load the counts once between them.
/// Safe for use from several threads.
/// </summary>
public sealed class SiteWork
{
    private readonly Lazy<Task<SiteSeries>> series;

    private SiteWork(IStore store, SiteRequest request, SitePlan plan, CancellationToken cancellation)
    {
        (Store, Request, Plan, Folder) = (store, request, plan, plan.WorkFolder());
        series = new(() => plan.LoadAsync(store, cancellation));
    }

    public string Site => Plan.Site;

    internal IStore Store { get; }

    internal SiteRequest Request { get; }

    internal SitePlan Plan { get; }

    /// <inheritdoc cref="SitePlan.WorkFolder"/>
    internal string Folder { get; }

    internal string SurveyPath => $"{Folder}/survey.json";

    internal string DonorPath => $"{Folder}/donor.bin";

    public static async Task<SiteWork> OpenAsync(IStore store, SiteRequest request, CancellationToken cancellation) =>
        new(store, request, await SitePlan.ReadAsync(store, request, cancellation), cancellation);

    internal Task<SiteSeries> LoadAsync() => series.Value;

    /// <summary>Stands for the partners' counts, which the paired model alone depends on.</summary>
    internal string PairingKey =>
        field ??= StoreLayout.Digest(
            JsonSerializer.SerializeToUtf8Bytes(
                new { Plan.Partners, Named = Plan.Settings.PartnersOf(Site) },
                StoreJson.Options
            )
        );

    internal string CellPath(string model, int horizon) =>
        model == ModelLineup.Paired
            ? $"{Folder}/{model}.{horizon}.{PairingKey}.json"
            : $"{Folder}/{model}.{horizon}.json";

    /// <summary>Where later runs find a step's archive.</summary>
    /// <param name="causes">Whatever it depends on, beyond what names the folder.</param>
    internal string ArchivePath(ArchiveKind kind, params IEnumerable<string?> causes) =>
        $"{Folder}/{JsonNamingPolicy.CamelCase.ConvertName($"{kind}")}-{StoreLayout.Digest(causes)}.zip";

    /// <summary>Hands an archive to this run. The copy keeps the run safe from the expiry of older work.</summary>
    internal Task StageAsync(ArchiveKind kind, SiteArchive archive, CancellationToken cancellation) =>
        archive.WriteAsync(Store, SiteArchive.PathOf(Request, kind), cancellation);
}
