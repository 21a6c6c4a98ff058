using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Ingestion;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>
/// Chooses the other sites that a model sees. They are those nearest by name, as the two directions of a counter or the
/// sites of a region are. A choice by likeness would rest on counts from after a fold's cutoff.
/// </summary>
internal sealed class PartnerChoice
{
    private const int MostToPair = 8;
    private const int MostToCluster = 24;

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
    public Dictionary<string, int[]> For(int site)
    {
        var fitted = (settings.LineupFor(extents[site].Interval) with { IsNewSite = extents[site].IsNew }).Fitted;
        (string Model, Func<int, IEnumerable<int>> Choose)[] rules =
        [
            (ModelLineup.Paired, ToPair),
            (ModelChoice.Clusters, ToCluster),
        ];
        return rules
            .Where(rule => fitted.Contains(rule.Model))
            .Select(rule =>
                (rule.Model, Partners: rule.Choose(site).Where(other => other >= 0 && other != site).ToArray())
            )
            .Where(each => each.Partners.Length > 0)
            .ToDictionary();
    }

    /// <summary>Those that the settings name, if they name any.</summary>
    private IEnumerable<int> ToPair(int site)
    {
        var first = Math.Clamp(site - (MostToPair / 2), 0, Math.Max(0, names.Length - MostToPair - 1));
        return settings.PartnersOf(names[site]) is { Length: > 0 } named
            ? named.Select(name => Array.BinarySearch(names, name, StringComparer.Ordinal))
            : Enumerable.Range(first, Math.Min(names.Length, MostToPair + 1));
    }

    /// <summary>Those on its grid that had two weeks of counts when its own end, and some in the year before.</summary>
    private IEnumerable<int> ToCluster(int site) =>
        established[extents[site].Interval]
            .Where(other =>
                other != site
                && extents[site].Last - extents[other].First >= NewFor
                && extents[site].Last - extents[other].Last < Year
            )
            .OrderBy(other => Math.Abs(other - site))
            .Take(MostToCluster)
            .Order();

    /// <summary>What a site's parts say of it, without reading its counts.</summary>
    /// <param name="IsNew">Whether it has under two weeks of counts, on a grid that has weeks.</param>
    private sealed record Extent(GridInterval Interval, DateTime? First, DateTime? Last, bool IsNew)
    {
        public static Extent Of(SeriesPart[] parts, GridInterval? grid)
        {
            var interval = grid
                ?? parts.Select(part => GridInterval.Parse(part.Interval)).MaxBy(each => each.StepsPerDay)!;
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
