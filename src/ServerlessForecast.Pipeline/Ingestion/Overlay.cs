using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>
/// Lays a site's files over each other. Counts that agree are all kept, whatever their steps. Where they do not, the
/// newer file wins, and an outage replaces nothing.
/// </summary>
internal sealed class Overlay
{
    private readonly TimeGrid grid;
    private readonly double?[] counts;

    /// <summary>For each step, the file of its count or its empty row; −1 if it has no row.</summary>
    private readonly int[] files;

    /// <summary>For each step, the count over several steps that holds it.</summary>
    private readonly PlacedCount?[] sums;

    public Overlay(GridPlacement placement)
    {
        var length = placement.Counts.Max(file => file[^1].Steps.End);
        (grid, counts, files, sums) = (placement.Grid, new double?[length], new int[length], new PlacedCount?[length]);
        Array.Fill(files, -1);
        var byKind = placement
            .Counts.Zip(placement.Files)
            .ToLookup(each => each.Second.IsCumulative, each => each.First);
        var all = byKind[false]
            .SelectMany(file => file)
            .Concat(RunningTotals.Differences(byKind[true].SelectMany(file => file)));
        foreach (var each in all.OrderBy(each => each.Steps.Length).ThenBy(each => each.File))
        {
            if (each.Count is not { } count)
            {
                foreach (var step in each.Steps.Steps().Where(step => files[step] < 0))
                {
                    files[step] = each.File;
                }
            }
            else if (each.Steps.Length == 1)
            {
                AddCount(each.Steps.Start, count, each.File);
            }
            else
            {
                AddSum(each, count);
            }
        }

        OverruledBlanks = byKind[false]
            .SelectMany(file => file)
            .Where(each => each.Count is null)
            .SelectMany(each => each.Steps.Steps().Where(step => counts[step] is not null && files[step] < each.File))
            .Distinct()
            .Count();
        AddZeros([.. placement.Counts.Where((_, file) => placement.Files[file].AbsentIsZero)]);
    }

    public int Disagreements { get; private set; }

    /// <summary>The steps whose count is from an older file than one that is blank there.</summary>
    public int OverruledBlanks { get; }

    public CountSeries ToSeries() =>
        new CountSeries(grid, counts).WithSums(
            sums.OfType<PlacedCount>().Distinct().Select(sum => new KnownSum(sum.Steps, sum.Count!.Value))
        );

    /// <summary>Two rows of one file share a step only where a clock change moved one, and then both count.</summary>
    private void AddCount(int step, double count, int file)
    {
        var earlier = counts[step];
        Disagreements += earlier is not null && files[step] != file && earlier != count ? 1 : 0;
        (counts[step], files[step]) = (count + (files[step] == file ? earlier ?? 0 : 0), file);
    }

    private void AddSum(PlacedCount sum, double total)
    {
        var steps = sum.Steps.Steps().ToList();
        var shorter = steps.Select(step => sums[step]).OfType<PlacedCount>().Distinct().ToList();
        var single = steps.FindAll(step => sums[step] is null && counts[step] is not null);
        var newest = single
            .Select(step => files[step])
            .Concat(shorter.Select(each => each.File))
            .DefaultIfEmpty(-1)
            .Max();
        var excess = total - single.Sum(step => counts[step]) - shorter.Sum(each => each.Count);
        var nests = shorter.TrueForAll(each => each.Steps.Intersect(sum.Steps) == each.Steps);

        // A sum that only repeats the steps that were counted is an export of those, and knows nothing of the others.
        if (newest >= 0 && nests && Math.Abs(excess!.Value) <= 1e-9 * total)
        {
            return;
        }

        var agrees =
            newest < 0 || (nests && excess > 0 && steps.Exists(step => sums[step] is null && counts[step] is null));
        Disagreements += agrees ? 0 : 1;
        if (agrees || sum.File >= newest)
        {
            shorter.ForEach(each => sums.AsSpan(each.Steps.Start, each.Steps.Length).Clear());
            sums.AsSpan(sum.Steps.Start, sum.Steps.Length).Fill(sum);
            counts.AsSpan(sum.Steps.Start, agrees ? 0 : sum.Steps.Length).Clear();
        }
    }

    /// <summary>
    /// The steps without a row, in files where those mean zero. So are the steps between two such files, unless they
    /// are far more than ever lie between two rows: a file may be missing.
    /// </summary>
    private void AddZeros(PlacedCount[][] sparse)
    {
        var longest = sparse
            .SelectMany(file => file.Zip(file.Skip(1), (a, b) => b.Steps.Start - a.Steps.End))
            .DefaultIfEmpty()
            .Max();
        int? reached = null;
        foreach (var file in sparse.OrderBy(file => file[0].Steps.Start))
        {
            var (start, end) = (file[0].Steps.Start, file[^1].Steps.End);
            for (var step = reached is { } last && start - last <= 2 * longest ? last : start; step < end; step++)
            {
                counts[step] = files[step] < 0 && sums[step] is null ? 0 : counts[step];
            }

            reached = Math.Max(reached ?? 0, end);
        }
    }
}
