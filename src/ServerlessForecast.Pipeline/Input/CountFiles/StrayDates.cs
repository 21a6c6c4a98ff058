using ServerlessForecast.Pipeline.Doubts;

namespace ServerlessForecast.Pipeline.Input.CountFiles;

/// <summary>
/// Sets aside a few rows that lie far from the rest, or a mistyped year would stretch the site over years.
/// </summary>
internal static class StrayDates
{
    /// <summary>
    /// A shorter break may follow an outage, unless the rows are also out of their place in the file.
    /// </summary>
    private const int FarDays = 330;
    private const int FarDaysIfMisplaced = 60;

    /// <summary>An empty row up to a year away is how a user extends a site to the end of its year.</summary>
    private const int FarDaysIfEmpty = 367;

    /// <summary>On a sparse or coarse record, a break must also be this many times the median one.</summary>
    private const int FarGaps = 12;

    public static WrittenSeries SetAside(WrittenSeries written, ReadingNotes notes)
    {
        WrittenRow[] rows = [.. written.Rows.OrderBy(row => row.Time)];
        double[] gaps = [.. rows.Zip(rows.Skip(1), Days)];
        if (rows.Length <= 4 || gaps.Max() < FarDaysIfMisplaced)
        {
            return written;
        }

        var positive = gaps.Where(gap => gap > 0).Order().ToList();
        var least = Math.Max(FarDaysIfMisplaced, positive.Count > 1 ? FarGaps * positive[(positive.Count - 1) / 2] : 0);
        int[] cuts = [0, .. Enumerable.Range(1, gaps.Length).Where(i => gaps[i - 1] >= least), rows.Length];
        var clusters = cuts.Zip(cuts.Skip(1), (start, end) => rows[start..end])
            .ToLookup(cluster =>
                cluster.Length <= Math.Max(1, rows.Length / 50)
                && (cluster.Length <= 3 || Days(cluster[0], cluster[^1]) < 2)
            );
        var sound = clusters[false]
            .Select(cluster => (Rows: cluster, First: cluster.Min(row => row.Line), Last: cluster.Max(row => row.Line)))
            .ToList();
        bool IsStray(WrittenRow[] few)
        {
            var distance = sound.Min(other => Math.Max(Days(other.Rows[^1], few[0]), Days(few[^1], other.Rows[0])));
            var isMisplaced = sound.Any(other => other.First < few[0].Line && few[0].Line < other.Last);
            return isMisplaced || distance >= (few.All(row => row.Count is null) ? FarDaysIfEmpty : FarDays);
        }

        // Where such rows are many, they are how the site is sampled.
        var strays = clusters[true].Where(few => sound.Count > 0 && IsStray(few)).ToList();
        if (strays.Sum(few => few.Length) > Math.Max(1, rows.Length / 10))
        {
            return written;
        }

        foreach (var few in strays)
        {
            var more = few.Length > 1 ? $", with {few.Length - 1} more like it," : "";
            notes.WarnAt(
                written.Site,
                FormattableString.Invariant(
                    $"Line {few[0].Line}, at {few[0].When}{more} lies far from the other rows. It was set aside, with a count of {few.Sum(row => row.Count)}."
                ),
                "Correct its date or, if that is right, move it to a file of its own.",
                DoubtKind.StrayDate
            );
        }

        var aside = strays.SelectMany(few => few).ToHashSet();
        return written with { Rows = written.Rows.FindAll(row => !aside.Contains(row)) };
    }

    private static double Days(WrittenRow from, WrittenRow to) =>
        (to.Time.ToDateTimeUnspecified() - from.Time.ToDateTimeUnspecified()).TotalDays;
}
