using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Filling;
using ServerlessForecast.Pipeline.Report;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>The gist of a site's results, small enough to hold for every site.</summary>
public sealed record SiteOutcome(SiteRow Site, IReadOnlyList<AccuracyRow> Accuracy)
{
    /// <summary>Null if no model gave a forecast.</summary>
    public Headline? Headline { get; init; }

    /// <summary>Those that joining its files raised.</summary>
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    public FillOutcome Fill { get; init; } = FillOutcome.None;

    internal static async Task<SiteOutcome> ReadAsync(IStore store, SiteRequest site, CancellationToken cancellation) =>
        Of(
            site,
            await SiteArchive.ReadAsync(store, site, ArchiveKind.Forecast, cancellation),
            await SiteArchive.ReadAsync(store, site, ArchiveKind.Fill, cancellation)
        );

    /// <summary>From the two archives that a site left for its run.</summary>
    internal static SiteOutcome Of(SiteRequest site, SiteArchive forecasts, SiteArchive fills) =>
        (forecasts.Outcome<SiteOutcome>() ?? throw StoreException.Deleted(SitePlan.FolderOf(site))) with
        {
            Fill = fills.Outcome<FillOutcome>() ?? FillOutcome.None,
        };
}
