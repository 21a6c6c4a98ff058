using ServerlessForecast.Core.Clustering;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Quality;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>What was learnt of a site from its own counts, on their finest grid.</summary>
/// <param name="Signature">Null if it has too few counts to tell other sites anything.</param>
/// <param name="Donor">Null likewise.</param>
internal sealed record ScreenedSite(
    string Interval,
    IReadOnlyList<Flag> Flags,
    DonorSignature? Signature = null,
    DonorFiles? Donor = null
)
{
    /// <summary>On the grid of the results or, if that has no weeks, on the finest.</summary>
    public UsualWeek? Week { get; init; }
}
