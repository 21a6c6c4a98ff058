using System.Text.Json;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>All that the steps of one site need to know.</summary>
/// <param name="Parts">Oldest first.</param>
/// <param name="PacksCells">Whether all horizons of a model make one batch.</param>
internal sealed record SitePlan(string Site, IReadOnlyList<SeriesPart> Parts, Settings Settings, bool PacksCells)
{
    /// <summary>Where the site's plan and finished rows lie until the run is published.</summary>
    public static string FolderOf(SiteRequest request) => $"{StoreLayout.RunWork(request.RunId)}/{request.SiteKey}";

    public static async Task<SitePlan> ReadAsync(IStore store, SiteRequest request, CancellationToken cancellation) =>
        await store.ReadJsonAsync<SitePlan>($"{FolderOf(request)}/plan.json", cancellation)
        ?? throw new StoreException($"{FolderOf(request)} was deleted during the run. Run again.");

    public Task WriteAsync(IStore store, SiteRequest request, CancellationToken cancellation) =>
        store.WriteJsonAsync($"{FolderOf(request)}/plan.json", this, cancellation);

    /// <summary>
    /// The folder of the site's evaluated cells. Its name is a hash of the counts, the build and every setting that
    /// a cell depends on, so a later run can use whatever it finds there.
    /// </summary>
    public string CellFolder()
    {
        var relevant = Settings with { Models = null, Csv = null, MaxActivities = null };
        var causes = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                Parts,
                relevant,
                Product.Build,
            },
            StoreJson.Options
        );
        return StoreLayout.Cells($"{StoreLayout.Key(Site)}-{StoreLayout.Digest(causes)}");
    }

    public string CellPath(string model, int horizon) => $"{CellFolder()}/{model}.{horizon}.json";
}
