using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Input.Auxiliary;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Work;

/// <summary>Where to find the counts of a site that another may be paired with.</summary>
internal sealed record PartnerPlan(string Site, IReadOnlyList<SeriesPart> Parts, IReadOnlyList<Outage> Outages);

/// <summary>The other sites that one model sees.</summary>
/// <param name="AreNamed">Whether the settings name them.</param>
internal sealed record Partners(IReadOnlyList<PartnerPlan> Sites, bool AreNamed);

/// <summary>Hands a model the counts of other sites.</summary>
internal static class Pairing
{
    /// <summary>A site's series with those of its candidates that share its steps.</summary>
    public static async Task<CountSeries> PairAsync(
        IStore store,
        SitePlan plan,
        string model,
        CountSeries series,
        CancellationToken cancellation
    )
    {
        var partners = new List<(string, CountSeries)>();
        foreach (var partner in plan.Partners[model].Sites)
        {
            var theirs = plan with
            {
                Site = partner.Site,
                Parts = partner.Parts,
                Outages = partner.Outages,
                Closures = [],
                CovariatePaths = [],
            };
            if (
                (await theirs.LoadAsync(store, cancellation)).Series is { } other
                && series.Grid.IsAlignedWith(other.Grid)
            )
            {
                partners.Add((partner.Site, other));
            }
        }

        return series.WithPartners(partners, plan.Partners[model].AreNamed);
    }
}
