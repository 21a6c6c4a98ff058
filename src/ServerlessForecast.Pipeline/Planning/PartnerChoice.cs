using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;

namespace ServerlessForecast.Pipeline.Planning;

/// <summary>
/// Chooses the other sites that a model sees. They are those nearest by name, as the two directions of a counter or the
/// sites of a region are. A choice by likeness would rest on counts from after a fold's cutoff.
/// </summary>
internal sealed class PartnerChoice
{
    private const int MostToPair = 8;
    private const int MostToPool = 24;

    private static readonly TimeSpan NewFor = TimeSpan.FromDays(14);
    private static readonly TimeSpan Year = TimeSpan.FromDays(365);

    private readonly Settings settings;
    private readonly string[] names;
    private readonly Extent[] extents;
    private readonly ILookup<GridInterval, int> established;

    /// <param name="sites">Each site's parts, in order of name.</param>
    public PartnerChoice(Settings settings, IReadOnlyList<IGrouping<string, SeriesPart>> sites)
    {
        (this.settings, names) = (settings, [.. sites.Select(site => site.Key)]);
        extents = [.. sites.Select(site => Extent.Of([.. site], settings.Grid))];
        established = Enumerable
            .Range(0, sites.Count)
            .Where(site => !extents[site].IsNew)
            .ToLookup(site => extents[site].Interval);
    }

    /// <summary>For each model that needs any, the positions of a site's partners.</summary>
    public IEnumerable<(string Model, int[] Sites, bool AreNamed)> For(int site) =>
        from each in settings.LineupFor(extents[site].Interval, extents[site].IsNew).Partnered
        let named = each.Use == PartnerUse.Pairing ? settings.PartnersOf(names[site]) : []
        let chosen = named is not [] ? named.Select(name => Array.BinarySearch(names, name, StringComparer.Ordinal))
        : each.Use == PartnerUse.Pairing ? ToPair(site)
        : ToPool(site)
        let others = chosen.Where(other => other >= 0 && other != site).ToArray()
        where others.Length > 0
        select (each.Model, others, named is not []);

    /// <summary>Whether a site has under two weeks of counts, and others that it can learn from.</summary>
    public bool IsNew(int site) => extents[site].IsNew && ToPool(site).Any();

    private IEnumerable<int> ToPair(int site)
    {
        var first = Math.Clamp(site - (MostToPair / 2), 0, Math.Max(0, names.Length - MostToPair - 1));
        return Enumerable.Range(first, Math.Min(names.Length, MostToPair + 1));
    }

    /// <summary>Those on its grid that had two weeks of counts when its own end, and some in the year before.</summary>
    private IEnumerable<int> ToPool(int site) =>
        established[extents[site].Interval]
            .Where(other =>
                other != site
                && extents[site].Last - extents[other].First >= NewFor
                && extents[site].Last - extents[other].Last < Year
            )
            .OrderBy(other => Math.Abs(other - site))
            .Take(MostToPool)
            .Order();

    /// <summary>What a site's parts say of it, without reading its counts.</summary>
    /// <param name="IsNew">Whether it has under two weeks of counts, on a grid that has weeks.</param>
    private sealed record Extent(GridInterval Interval, DateTime? First, DateTime? Last, bool IsNew)
    {
        public static Extent Of(SeriesPart[] parts, GridInterval? grid)
        {
            // Results are on the longest grid that a file establishes, as SeriesJoin has it.
            var interval = grid
                ?? parts
                    .Where(part => part.Rows >= SeriesJoin.LeastRowsOfAGrid)
                    .DefaultIfEmpty(parts[0])
                    .Select(part => GridInterval.Parse(part.Interval))
                    .MinBy(each => each.StepsPerDay)!;
            var (first, last) = (parts.Min(part => part.First), parts.Max(part => part.Last));

            // Files may overlap, and a file of events has no rows for its zeros. The span serves for those.
            var days = parts.Sum(part =>
                part.AbsentIsZero
                    ? double.PositiveInfinity
                    : (part.Counted ?? part.Rows) / GridInterval.Parse(part.Interval).StepsPerDay
            );
            var span = last - first + TimeSpan.FromDays(1 / interval.StepsPerDay);
            return new(interval, first, last, interval.HasWeeklySeason && (days < NewFor.Days || span < NewFor));
        }
    }
}
