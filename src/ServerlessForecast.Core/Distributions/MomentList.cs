using System.Collections;

namespace ServerlessForecast.Core.Distributions;

/// <summary>
/// Distributions <see cref="CountDistribution.FromMoments(double, double)"/> that are tabulated each time that they are
/// read. A year of one-step predictions is scored once, and would take megabytes to keep.
/// </summary>
internal sealed class MomentList(IReadOnlyList<(double Mean, double Variance)> moments)
    : IReadOnlyList<CountDistribution>
{
    /// <summary>Recent tables by the hash of their moments, which often repeat. Threads may overwrite them.</summary>
    private readonly CountDistribution?[] recent = new CountDistribution?[251];

    public int Count => moments.Count;

    public CountDistribution this[int index]
    {
        get
        {
            var (mean, variance) = moments[index];
            ref var place = ref recent[(uint)mean.GetHashCode() % recent.Length];
            return place is { } table && table.Mean == mean && table.GivenVariance == variance
                ? table
                : place = CountDistribution.FromMoments(mean, variance);
        }
    }

    public IEnumerator<CountDistribution> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
