namespace ServerlessForecast.Core.Imputation.Seasonal;

/// <summary>
/// Shortlists the sites that may help to fill each site, at a cost in proportion to the number of sites.
/// </summary>
/// <remarks>An approximate nearest-neighbour search. The sizes bound the cost, and were not fitted to data.</remarks>
public static class DonorMatching
{
    /// <summary>The longest shortlist.</summary>
    public const int MostCandidates = 12;

    /// <summary>Every site is compared with each, so this sets the cost.</summary>
    private const int MostLandmarks = 32;

    /// <summary>
    /// Each site is compared with a few landmarks, and sites that are nearest to the same landmark are likely to be
    /// near each other. A site is then compared in full with its most similar landmarks and with others of its group.
    /// </summary>
    /// <param name="sites">All of one interval.</param>
    /// <returns>For each site, the positions of its candidates.</returns>
    public static int[][] Shortlists(IReadOnlyList<DonorSignature> sites)
    {
        var landmarkCount = Math.Min(sites.Count, MostLandmarks);
        int[] landmarks =
        [
            .. Enumerable.Range(0, landmarkCount).Select(i => (int)((long)i * sites.Count / landmarkCount)),
        ];
        int[] MostSimilar(int site, IEnumerable<int> others) =>
            [
                .. others
                    .Where(other => other != site)
                    .Distinct()
                    .OrderByDescending(other => sites[site].CosineSimilarity(sites[other]))
                    .Take(MostCandidates),
            ];
        int[][] nearest = [.. sites.Select((_, site) => MostSimilar(site, landmarks))];
        int[] order =
        [
            .. Enumerable.Range(0, sites.Count).OrderBy(site => landmarks.Contains(site) ? site : nearest[site][0]),
        ];
        var shortlists = new int[sites.Count][];
        foreach (var (place, site) in order.Index())
        {
            var group = order[Math.Max(0, place - MostCandidates)..Math.Min(order.Length, place + MostCandidates + 1)];
            shortlists[site] = [.. MostSimilar(site, nearest[site].Concat(group)).Order()];
        }

        return shortlists;
    }
}
