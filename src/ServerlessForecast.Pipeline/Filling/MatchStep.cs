using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>
/// Gives each screened site a shortlist of others to fill its gaps by. It holds 3 KB a site in memory.
/// </summary>
public static class MatchStep
{
    public static async Task RunAsync(IStore store, string runId, CancellationToken cancellation)
    {
        async Task<Candidate?> ReadAsync(SiteRequest request)
        {
            var site = await SiteWork.OpenAsync(store, request, cancellation);
            return
                await store.ReadCachedAsync<ScreenedSite>(site.ScreenedPath, cancellation)
                    is { Signature: { } signature, Donor: { } donor } screened
                ? new Candidate(request, donor, screened.Interval, signature)
                : null;
        }

        var sites = await (await Worklist.SitesAsync(store, runId, cancellation))
            .ReadEachAsync(ReadAsync, cancellation)
            .OfType<Candidate>()
            .ToListAsync(cancellation);
        foreach (var grid in sites.GroupBy(site => site.Interval, (_, same) => same.ToList()))
        {
            await grid.Zip(DonorMatching.Shortlists([.. grid.Select(each => each.Signature)]))
                .ForEachAsync(
                    each =>
                        store.WriteJsonAsync(
                            ShortlistPath(each.First.Request),
                            Array.ConvertAll(each.Second, other => grid[other].Donor),
                            cancellation
                        ),
                    cancellation
                );
        }
    }

    /// <summary>A list of <see cref="DonorFiles"/>.</summary>
    internal static string ShortlistPath(SiteRequest request) => $"{SitePlan.FolderOf(request)}/shortlist.json";

    private sealed record Candidate(SiteRequest Request, DonorFiles Donor, string Interval, DonorSignature Signature);
}
