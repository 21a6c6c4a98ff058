namespace ServerlessForecast.Functions;

public enum Stage
{
    Ingest,
    Evaluate,
    Fill,
    Sum,
}

/// <summary>
/// A range of the files, sites or groups of one stage. A long one is split among sub-orchestrations, so that no history
/// or payload grows with the number of sites.
/// </summary>
/// <param name="Id">The run's id or, while files are ingested and there is none yet, the orchestration's.</param>
public sealed record Shard(string Id, Stage Stage, int Start, int Count)
{
    /// <summary>The most files, sites or further shards that one orchestration looks after.</summary>
    internal const int Most = 40;

    /// <summary>At most <see cref="Most"/> shards, each as long as a power of that, but for the last.</summary>
    internal IEnumerable<Shard> Split()
    {
        var size = Most;
        while ((long)size * Most < Count)
        {
            size *= Most;
        }

        for (var done = 0; done < Count; done += size)
        {
            yield return this with
            {
                Start = Start + done,
                Count = Math.Min(size, Count - done),
            };
        }
    }

    internal T[] Of<T>(IEnumerable<T> all) => [.. all.Skip(Start).Take(Count)];
}
