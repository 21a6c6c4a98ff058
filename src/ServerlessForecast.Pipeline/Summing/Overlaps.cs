using ServerlessForecast.Core.Aggregation;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Summing;

/// <summary>Keeps a group from counting both a series of totals and the series that it adds up.</summary>
internal sealed class Overlaps
{
    private readonly string[] names;
    private readonly IReadOnlyDictionary<int, int[]> sums;

    /// <param name="names">In order.</param>
    /// <param name="fileOrder">Their positions in the order of the files and their columns.</param>
    public Overlaps(string[] names, IReadOnlyList<DailyCounts> counts, IReadOnlyList<int> fileOrder)
    {
        bool MayBeCopy(int total, int part) =>
            (ColumnName.IsTotal(names[total]) && !ColumnName.IsTotal(names[part]))
            || names[part].StartsWith(names[total] + ' ', StringComparison.Ordinal);
        this.names = names;
        sums = SummedSeries.Find(counts, [fileOrder, [.. Enumerable.Range(0, names.Length)]], MayBeCopy);
    }

    /// <summary>
    /// A total gives way to its parts if the group has them all, and otherwise stands for those it has.
    /// </summary>
    /// <returns>By the position of each site that is left out, the reason.</returns>
    public Dictionary<int, string> LeftOutOf(IReadOnlyList<int> sites)
    {
        var (kept, reasons) = (sites.Where(site => !sums.ContainsKey(site)).ToHashSet(), new Dictionary<int, string>());
        foreach (var total in sites.Where(sums.ContainsKey).OrderBy(site => LeavesOf(site).Count))
        {
            var leaves = LeavesOf(total);
            var inside = kept.Where(site => leaves.IsSupersetOf(LeavesOf(site))).Order().ToList();
            if (leaves.SetEquals(inside.SelectMany(LeavesOf)))
            {
                reasons[total] =
                    $"It is the sum of {ReadingNotes.List(inside.Select(site => names[site]))}, which are counted instead.";
            }
            else
            {
                inside.ForEach(site =>
                    reasons[site] = $"It is part of {ReadingNotes.List([names[total]])}, which is counted instead."
                );
                kept.ExceptWith(inside);
                kept.Add(total);
            }
        }

        return reasons;
    }

    private HashSet<int> LeavesOf(int site) =>
        sums.TryGetValue(site, out var parts) ? [.. parts.SelectMany(LeavesOf)] : [site];
}
