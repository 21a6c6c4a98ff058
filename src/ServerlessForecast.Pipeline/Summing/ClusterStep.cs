using ServerlessForecast.Core.Clustering;
using ServerlessForecast.Pipeline.Filling;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Summing;

/// <summary>Clusters the screened sites, and then the groups. It holds 3 KB a site in memory.</summary>
public static class ClusterStep
{
    public static async Task RunAsync(IStore store, string runId, CancellationToken cancellation)
    {
        async Task<(string Name, UsualWeek? Week)> ReadAsync(SiteRequest request)
        {
            var site = await SiteWork.OpenAsync(store, request, cancellation);
            return (site.Site, (await store.ReadCachedAsync<ScreenedSite>(site.ScreenedPath, cancellation))?.Week);
        }

        var sites = await (await Worklist.SitesAsync(store, runId, cancellation))
            .ReadEachAsync(ReadAsync, cancellation)
            .ToListAsync(cancellation);
        var outcome = Cluster(sites, (await RunGroups.ReadAsync(store, runId, cancellation)).Groups);
        await SiteArchive
            .Empty.With(SiteArchive.Entry(outcome), SiteArchive.Entry(ClusterRow.Table, outcome.Rows))
            .WriteAsync(store, SiteArchive.PathOfRun(runId), cancellation);
    }

    /// <summary>The group of all sites is the mix of every cluster, and so is in none.</summary>
    private static ClusterOutcome Cluster(List<(string Name, UsualWeek? Week)> sites, IReadOnlyList<Group> groups)
    {
        int[] known = [.. Enumerable.Range(0, sites.Count).Where(site => sites[site].Week is not null)];
        var clusters = SiteClusters.Of(Array.ConvertAll(known, site => sites[site].Week!));
        int[] Among(IEnumerable<int> positions) =>
            [.. positions.Select(site => Array.BinarySearch(known, site)).Where(place => place >= 0)];

        var named = groups
            .Where(group => group.Name != Group.All)
            .Select(group => (group.Name, Sites: Among(group.Sites)))
            .ToList();
        var filled = named.FindAll(group => group.Sites.Length > 0);
        var places = filled
            .Zip(clusters.OfGroups([.. filled.Select(group => group.Sites)]), (group, place) =>
                (group.Name, (ClusterMembership?)place)
            )
            .ToDictionary();
        return new ClusterOutcome(
            [
                .. sites.Select(
                    (site, i) =>
                        new ClusterRow(
                            ClusterLevel.Site,
                            site.Name,
                            Among([i]) is [var place] ? clusters.Sites[place] : null
                        )
                ),
                .. named.Select(group => new ClusterRow(
                    ClusterLevel.Group,
                    group.Name,
                    places.GetValueOrDefault(group.Name)
                )),
            ],
            clusters.Weeks
        );
    }
}
