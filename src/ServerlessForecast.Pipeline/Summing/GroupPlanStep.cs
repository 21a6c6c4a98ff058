using ServerlessForecast.Core.Aggregation;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Summing;

/// <summary>
/// Settles which sites are in each group's sums, once all are filled. It holds 4 KB a site in memory.
/// </summary>
public static class GroupPlanStep
{
    /// <returns>A request for each group.</returns>
    public static async Task<IReadOnlyList<GroupRequest>> RunAsync(
        IStore store,
        string runId,
        CancellationToken cancellation
    )
    {
        async Task<(SiteExtent Extent, DailyCounts Counts)> ReadAsync(SiteRequest site)
        {
            var (outcome, _, fills) = await SiteResults.ReadAsync(store, site, cancellation);
            return (
                SiteExtent.Of(site, outcome),
                fills.Json<DailyCounts>(SiteArchive.CountsEntry) ?? new DailyCounts(0, default)
            );
        }

        var run = await RunGroups.ReadAsync(store, runId, cancellation);
        var sites = await (run.Groups.Count == 0 ? [] : await Worklist.SitesAsync(store, runId, cancellation))
            .ReadEachAsync(ReadAsync, cancellation)
            .ToListAsync(cancellation);
        SiteExtent[] extents = [.. sites.Select(site => site.Extent)];
        var overlaps = new Overlaps(
            Array.ConvertAll(extents, site => site.Site),
            [.. sites.Select(site => site.Counts)],
            sites.Count == 0 ? [] : run.FileOrder
        );
        var requests = run.Requests(runId);
        await requests.ForEachAsync(
            request =>
                store.WriteJsonAsync(
                    GroupPlan.PathOf(request),
                    Plan(run.Groups[request.Index], extents, overlaps),
                    cancellation
                ),
            cancellation
        );
        return requests;
    }

    private static GroupPlan Plan(Group group, SiteExtent[] sites, Overlaps overlaps)
    {
        var duplicates = overlaps.LeftOutOf(group.Sites);
        var membership = new Membership([.. group.Sites.Except(duplicates.Keys).Select(site => sites[site])]);
        GroupMember Member(int position)
        {
            var site = sites[position];
            var whyNot = membership.WhyNotInForecast(site);
            return duplicates.TryGetValue(position, out var reason)
                ? new(site.Key, new MemberRow(group.Name, site.Site, false, false, reason), IsDuplicate: true)
                : new(
                    site.Key,
                    new MemberRow(
                        group.Name,
                        site.Site,
                        site.Years.Count > 0,
                        whyNot is null,
                        Notes.Join(membership.WhyNotInTotals(site), whyNot)
                    ),
                    IsDuplicate: false
                );
        }

        return new GroupPlan(
            group.Name,
            [.. group.Sites.Select(Member)],
            membership.Zone,
            membership.Window
        )
        {
            ForecastNote = membership.ForecastNote,
        };
    }
}
