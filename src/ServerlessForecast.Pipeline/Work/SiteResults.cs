using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Work;

/// <summary>The two archives that a site left for its run.</summary>
internal sealed record SiteResults(SiteOutcome Outcome, SiteArchive Forecasts, SiteArchive Fills)
{
    public static async Task<SiteResults> ReadAsync(IStore store, SiteRequest site, CancellationToken cancellation)
    {
        var forecasts = await SiteArchive.ReadAsync(store, site, ArchiveKind.Forecast, cancellation);
        var fills = await SiteArchive.ReadAsync(store, site, ArchiveKind.Fill, cancellation);
        var outcome = forecasts.Outcome<SiteOutcome>() ?? throw StoreException.Deleted(SitePlan.FolderOf(site));
        return new(outcome with { Fill = fills.Outcome<FillOutcome>() ?? FillOutcome.None }, forecasts, fills);
    }
}
