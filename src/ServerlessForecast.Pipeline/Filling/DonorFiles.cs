using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>Where a site lies as a <see cref="Donor"/>. Each path is named by the counts behind it.</summary>
/// <param name="Whole">From all its counts, to fill outages by.</param>
/// <param name="Tested">From its <see cref="TestedCounts"/>, for the trial of fills.</param>
internal sealed record DonorFiles(string Whole, string Tested)
{
    /// <summary>Reads one of each site's two.</summary>
    public static async Task<List<Donor>> ReadAsync(
        IStore store,
        IEnumerable<string> paths,
        CancellationToken cancellation
    ) =>
        await paths
            .ReadEachAsync(
                async path =>
                    Donor.FromBytes(
                        await store.ReadCachedAsync(path, cancellation) ?? throw StoreException.Deleted(path)
                    ),
                cancellation
            )
            .ToListAsync(cancellation);
}
