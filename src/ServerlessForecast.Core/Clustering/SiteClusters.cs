namespace ServerlessForecast.Core.Clustering;

/// <summary>
/// Sites sorted by the shape of their usual weeks, and groups by the mix of their sites (Han and others 2023,
/// doi:10.3390/engproc2023039031). Immutable.
/// </summary>
/// <remarks>The constants of this folder are judgements, not fitted to data, unless they cite a source.</remarks>
public sealed class SiteClusters
{
    private readonly UsualWeek[] medoids;

    private SiteClusters(IReadOnlyList<UsualWeek> sites, UsualWeek[] medoids, ClusterMembership[] members)
    {
        var weeks = sites.Zip(members).ToLookup(site => site.Second.Cluster, site => site.First);
        (this.medoids, Sites) = (medoids, members);
        Weeks = [.. medoids.Select((_, cluster) => UsualWeek.Average([.. weeks[cluster]]))];
    }

    /// <summary>The place of each site, in the order that they were given.</summary>
    public IReadOnlyList<ClusterMembership> Sites { get; }

    /// <summary>For each cluster, the mean of its sites' weeks.</summary>
    public IReadOnlyList<UsualWeek> Weeks { get; }

    /// <summary>
    /// Finds up to 8 clusters by the Soft-DTW divergence, for each length of step that the weeks have. The finest steps
    /// come first.
    /// </summary>
    public static SiteClusters Of(IReadOnlyList<UsualWeek> sites)
    {
        var (medoids, members) = (new List<UsualWeek>(), new ClusterMembership[sites.Count]);
        foreach (var grid in sites.Index().GroupBy(site => site.Item.StepMinutes).OrderBy(grid => grid.Key))
        {
            var found = FuzzyPartition.Of(
                [.. grid.Select(site => site.Item)],
                (a, b) => a.Divergence(b),
                week => week.SamplingNoise is not null
            );
            foreach (var (site, member) in grid.Zip(found.Members))
            {
                members[site.Index] = member with { Cluster = medoids.Count + member.Cluster };
            }

            medoids.AddRange(found.Medoids);
        }

        return new SiteClusters(sites, [.. medoids], members);
    }

    /// <summary>
    /// Clusters groups by the Wasserstein distance between the shares of their sites in each cluster. Moving a share
    /// costs the divergence between the two clusters' medoids.
    /// </summary>
    /// <param name="groups">For each, the positions of its sites in <see cref="Sites"/>.</param>
    /// <exception cref="ArgumentException">A group has no site, or one that is not there.</exception>
    public IReadOnlyList<ClusterMembership> OfGroups(IReadOnlyList<IReadOnlyCollection<int>> groups)
    {
        if (groups.Any(group => group.Count == 0 || group.Any(site => site < 0 || site >= Sites.Count)))
        {
            throw new ArgumentException(
                $"Give each group some of the sites from 0 up to {Sites.Count}.",
                nameof(groups)
            );
        }

        var costs = new double[medoids.Length, medoids.Length];
        for (var i = 0; i < medoids.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                costs[i, j] = costs[j, i] = medoids[i].Divergence(medoids[j]);
            }
        }

        double[] Shares(IReadOnlyCollection<int> group) =>
            [
                .. medoids.Select(
                    (_, cluster) => group.Count(site => Sites[site].Cluster == cluster) / (double)group.Count
                ),
            ];

        return groups.Count == 0
            ? []
            : FuzzyPartition
                .Of([.. groups.Select(Shares)], (a, b) => Wasserstein.Distance(a, b, costs), _ => true)
                .Members;
    }
}
