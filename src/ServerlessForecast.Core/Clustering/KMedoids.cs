namespace ServerlessForecast.Core.Clustering;

/// <summary>
/// Partitioning around medoids, with the number of clusters chosen by the silhouette (Kaufman and Rousseeuw 1990,
/// chapter 2). Each cluster is then tried for a split of its own, since one far outlier hides all other structure from
/// a single silhouette.
/// </summary>
/// <param name="distances">Between each pair of items.</param>
/// <param name="loneDistance">Stands for the distance from an item that is alone to the rest of its cluster.</param>
internal sealed class KMedoids(double[,] distances, double loneDistance)
{
    /// <summary>Kaufman and Rousseeuw read a lower mean silhouette as no substantial structure.</summary>
    private const double LeastSilhouette = 0.25;

    /// <summary>Only a guard against cycling.</summary>
    private const int MostRounds = 20;

    /// <summary>The medoid of each cluster.</summary>
    public int[] Medoids(int most)
    {
        List<int[]> clusters =
        [
            [.. Enumerable.Range(0, distances.GetLength(0))],
        ];
        while (
            clusters
                .SelectMany(
                    cluster => Splits(cluster, most - clusters.Count + 1),
                    (cluster, parts) => (cluster, parts, Score: Silhouette(parts))
                )
                .Where(split => split.Score >= LeastSilhouette)
                .OrderByDescending(split => split.Score)
                .FirstOrDefault()
                is ({ } whole, { } best, _)
        )
        {
            clusters.Remove(whole);
            clusters.AddRange(best);
        }

        return [.. clusters.Select(Medoid)];
    }

    /// <summary>
    /// Into two parts, three, and so on. Each adds the medoid that saves most, and then lets all of them move.
    /// </summary>
    private IEnumerable<int[][]> Splits(int[] items, int most)
    {
        int[] medoids = [Medoid(items)];
        while (medoids.Length < Math.Min(most, items.Length))
        {
            var nearest = Array.ConvertAll(items, item => medoids.Min(medoid => distances[item, medoid]));
            var added = items
                .Except(medoids)
                .MinBy(other => items.Select((item, i) => Math.Min(nearest[i], distances[item, other])).Sum());
            medoids = Settled(items, [.. medoids, added]);
            yield return Assign(items, medoids);
        }
    }

    private int[] Settled(int[] items, int[] medoids)
    {
        for (var round = 0; round < MostRounds; round++)
        {
            var moved = Array.ConvertAll(Assign(items, medoids), Medoid);
            if (moved.SequenceEqual(medoids))
            {
                break;
            }

            medoids = moved;
        }

        return medoids;
    }

    private int[][] Assign(int[] items, int[] medoids)
    {
        var members = items.ToLookup(item =>
            medoids.Contains(item) ? item : medoids.MinBy(medoid => distances[item, medoid])
        );
        return Array.ConvertAll(medoids, medoid => members[medoid].ToArray());
    }

    private int Medoid(int[] items) => items.MinBy(item => Total(item, items));

    private double Silhouette(int[][] clusters)
    {
        double Of(int[] cluster, int item)
        {
            var within = cluster.Length == 1 ? loneDistance : Total(item, cluster) / (cluster.Length - 1);
            var between = clusters.Where(other => other != cluster).Min(other => Total(item, other) / other.Length);
            return (between - within) / Math.Max(between, within);
        }

        return clusters.SelectMany(cluster => cluster, Of).Average();
    }

    private double Total(int item, int[] others)
    {
        var sum = 0.0;
        foreach (var other in others)
        {
            sum += other == item ? 0 : distances[item, other];
        }

        return sum;
    }
}
