using ServerlessForecast.Pipeline.Filling;
using ServerlessForecast.Pipeline.Forecasting;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>Hands a run the results of many unchanged sites at once, so that those need no step of their own.</summary>
public static class ReuseStep
{
    /// <returns>The sites that have yet to be evaluated or screened.</returns>
    public static Task<IReadOnlyList<SiteRequest>> ForecastsAsync(
        IStore store,
        IEnumerable<SiteRequest> sites,
        CancellationToken cancellation
    ) =>
        RestAsync(
            store,
            sites,
            async site =>
                await ScreenStep.IsDoneAsync(site, cancellation) && await FinishSiteStep.ReuseAsync(site, cancellation),
            cancellation
        );

    /// <returns>The sites that have yet to be filled.</returns>
    public static Task<IReadOnlyList<SiteRequest>> FillsAsync(
        IStore store,
        IEnumerable<SiteRequest> sites,
        CancellationToken cancellation
    ) => RestAsync(store, sites, site => FillStep.ReuseAsync(site, cancellation), cancellation);

    private static async Task<IReadOnlyList<SiteRequest>> RestAsync(
        IStore store,
        IEnumerable<SiteRequest> sites,
        Func<SiteWork, Task<bool>> reuse,
        CancellationToken cancellation
    )
    {
        async Task<SiteRequest?> UnlessReusedAsync(SiteRequest site)
        {
            try
            {
                return await reuse(await SiteWork.OpenAsync(store, site, cancellation)) ? null : site;
            }
            catch (Exception fault) when (Faults.IsContained(fault, cancellation))
            {
                // The site's own step meets the fault again, where it fails that site alone.
                return site;
            }
        }

        return await sites
            .ReadEachAsync(UnlessReusedAsync, cancellation)
            .OfType<SiteRequest>()
            .ToListAsync(cancellation);
    }
}
