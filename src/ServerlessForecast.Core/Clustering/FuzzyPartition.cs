using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Clustering;

/// <summary>
/// Clusters anything that has a divergence. As in CLARA, the medoids come from a sample and every item then joins the
/// nearest, so the cost is linear in the items.
/// </summary>
internal static class FuzzyPartition
{
    /// <summary>More would not help a reader.</summary>
    private const int MostClusters = 8;

    /// <summary>It misses a kind that is 3% of the items one time in fifty.</summary>
    private const int SampleSize = 128;

    /// <summary>
    /// Added to every divergence, so that differences well below it make no clusters. It is 10% of a root.
    /// </summary>
    private const double Negligible = 0.01;

    /// <summary>An item stands alone only if it lies further than this from the others.</summary>
    private const double Distinct = 0.02;

    /// <param name="items">At least one.</param>
    /// <param name="mayLead">Whether an item is known well enough to be a medoid. If none is, all are.</param>
    /// <returns>The clusters' medoids, the largest cluster first, and each item's place.</returns>
    public static (T[] Medoids, ClusterMembership[] Members) Of<T>(
        IReadOnlyList<T> items,
        Func<T, T, double> divergence,
        Func<T, bool> mayLead
    )
    {
        T[] sample = [.. items.Any(mayLead) ? items.Where(mayLead) : items];
        if (sample.Length > SampleSize)
        {
            Seeds.For("clusters").Shuffle(sample);
            sample = sample[..SampleSize];
        }

        var distances = new double[sample.Length, sample.Length];
        for (var i = 0; i < sample.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                distances[i, j] = distances[j, i] = Math.Sqrt(
                    Negligible + (i == j ? 0 : divergence(sample[i], sample[j]))
                );
            }
        }

        var medoids = Array.ConvertAll(new KMedoids(distances, Math.Sqrt(Distinct)).Medoids(MostClusters), i =>
            sample[i]
        );
        var nearest = items
            .Select(item =>
                Weights(Array.ConvertAll(medoids, medoid => divergence(item, medoid))).Index().MaxBy(each => each.Item)
            )
            .ToList();
        int[] order =
        [
            .. nearest.CountBy(each => each.Index).OrderByDescending(each => each.Value).Select(each => each.Key),
        ];
        return (
            Array.ConvertAll(order, cluster => medoids[cluster]),
            [.. nearest.Select(each => new ClusterMembership(Array.IndexOf(order, each.Index), each.Item))]
        );
    }

    /// <summary>wⱼ = 1 / Σₖ (Dⱼ / Dₖ)^(2 / (m − 1)), with the usual m of 2 (Han and others 2023, equation 8).</summary>
    public static double[] Weights(double[] divergences)
    {
        var closeness = Array.ConvertAll(divergences, divergence => Math.Pow(Negligible + divergence, -2));
        var total = closeness.Sum();
        return Array.ConvertAll(closeness, each => each / total);
    }
}
