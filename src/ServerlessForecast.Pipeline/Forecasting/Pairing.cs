using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>Where to find the counts of a site that another may be paired with.</summary>
internal sealed record PartnerPlan(string Site, IReadOnlyList<SeriesPart> Parts, IReadOnlyList<Outage> Outages);

/// <summary>Hands <c>binar</c> the sites among which it chooses a partner.</summary>
internal static class Pairing
{
    private const int MostCandidates = 8;

    /// <summary>
    /// The partners that the settings name, or else the sites nearest by name, as the two directions of a counter are.
    /// A shortlist by likeness would rest on counts from after a fold's cutoff.
    /// </summary>
    /// <param name="sites">In order of name.</param>
    /// <returns>Positions in <paramref name="sites"/>.</returns>
    public static IEnumerable<int> Candidates(Settings settings, string[] sites, int site)
    {
        var first = Math.Clamp(site - (MostCandidates / 2), 0, Math.Max(0, sites.Length - MostCandidates - 1));
        var candidates = settings.PartnersOf(sites[site]) is { Length: > 0 } named
            ? named.Select(name => Array.BinarySearch(sites, name, StringComparer.Ordinal))
            : Enumerable.Range(first, Math.Min(sites.Length, MostCandidates + 1));
        return settings.LineupFor(GridInterval.Hour).Fitted.Contains(ModelLineup.Paired)
            ? candidates.Where(other => other >= 0 && other != site)
            : [];
    }

    /// <summary>A site's series with those of its candidates that share its steps.</summary>
    public static async Task<CountSeries> PairAsync(
        IStore store,
        SitePlan plan,
        CountSeries series,
        CancellationToken cancellation
    )
    {
        var partners = new List<(string, IEnumerable<double?>)>();
        foreach (var partner in plan.Partners)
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
                && other.Grid.Interval == series.Grid.Interval
                && other.Grid.StepAt(series.Grid.InstantAt(0)) is { } first
            )
            {
                var steps = Enumerable.Range(first, series.Length);
                partners.Add(
                    (partner.Site, steps.Select(step => step >= 0 && step < other.Length ? other[step] : null))
                );
            }
        }

        return series.PairedWith(partners);
    }
}
