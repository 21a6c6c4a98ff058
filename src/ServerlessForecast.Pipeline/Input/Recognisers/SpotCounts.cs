using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>
/// A row for each visit, at any time, with what was there: the trailers in a car park, or the anglers on a shore.
/// Events look much the same, but the hours between them are zeros.
/// </summary>
internal static class SpotCounts
{
    /// <summary>The parties of events are mostly smaller than this.</summary>
    private const int Crowd = 5;

    private const int Hour = 3600;

    public static ColumnRoles? Match(CountTable table)
    {
        if (table.Options.Layout == Layout.Spots)
        {
            return Roles(table);
        }

        var isSurvey = table.Raw.Columns.Any(column => column.Name.MentionsSurvey);
        if (
            table.Options is not { Layout: null, Values: not ValueKind.Cumulative, Blanks: not BlankKind.Zero }
            || table.Dated is not { Times.HasTimesOfDay: true } dated
            || EventRows.AreImages(dated)
            || (!isSurvey && dated.Rows.TrueForAll(row => dated.At(row).Time is { Minute: 0, Second: 0 }))
            || Roles(table) is not { Counts: var counts } roles
            || Gaps(dated, roles) is var gaps && !AreScattered(gaps, dated.AreOnAGrid, isSurvey)
        )
        {
            return null;
        }

        // An event is something that happened, so a row of zeros records a look.
        double? Size(int row, RawColumn column) => Numerals.Parse(column[row], '.');
        var hasZeros = dated.Rows.Exists(row => counts.All(column => Size(row, column) == 0));
        var areCrowds =
            2 * dated.Rows.Count(row => counts.Sum(column => Size(row, column)) >= Crowd) >= dated.Rows.Count;
        var areNamed = table.Options.CountColumns is not null || counts[0].Name.MentionsCount;
        var close = Share(gaps, gap => gap < 2 * Hour / 3);
        var (isLikely, isPlausible) =
            close < 0.15
                ? (
                    (hasZeros && areNamed) || (isSurvey && (hasZeros || dated.AreOnAGrid || (areNamed && areCrowds))),
                    hasZeros || isSurvey || (areNamed && areCrowds)
                )
                : (false, close < 0.5 && hasZeros && areNamed && isSurvey);
        return isLikely ? roles
            : isPlausible && !dated.AreOnAGrid ? throw Ambiguous(table, dated, counts)
            : null;
    }

    /// <summary>
    /// A survey notes much else, so where some headers speak of counts, those columns alone are read.
    /// </summary>
    private static ColumnRoles? Roles(CountTable table)
    {
        if (table.Dated is not { } dated)
        {
            return null;
        }

        var counts = table.NamedCounts ?? CountColumns.Numbers(dated, table.Options, name => name.MentionsCount);
        counts = counts.Count > 0 ? counts : table.StepCounts;
        var sites = table.Sites(dated.Rest.Except(counts), dated.Rows, dated.Key);

        // A file of one place must name its site as a file of several does.
        if (sites.Count == 0 && table.Options is { Site: null, SiteColumns: null })
        {
            sites.AddRange(
                dated.Rest.Except(counts).Where(column => column is { Name.IsPlace: true, Texts: [[_, ..]] }).Take(1)
            );
        }

        return counts.Count == 0 ? null : ColumnRoles.Of(RowKind.Visit, dated, sites, counts);
    }

    /// <summary>The seconds from each row to its site's next.</summary>
    private static long[] Gaps(DatedRows dated, ColumnRoles roles) =>
        [
            .. dated
                .Rows.GroupBy(roles.SiteAt, dated.Key)
                .Select(site => site.Order().ToArray())
                .SelectMany(times => times.Zip(times.Skip(1), (from, to) => to - from)),
        ];

    /// <summary>Whether they keep to no grid of hours or, in a survey, leave most of it empty.</summary>
    private static bool AreScattered(long[] gaps, bool areOnAGrid, bool isSurvey) =>
        !areOnAGrid
        || Share(gaps, gap => (gap + 60) % Hour > 120) > 0.3
        || (
            isSurvey
            && Share(gaps, gap => gap <= Hour) < 0.5
            && Share(gaps, gap => gap % (24 * Hour) == 0) < 0.9
            && gaps.Average() > Math.Max(4 * Hour, 2 * gaps.Min())
        );

    /// <returns>NaN, which is below and above nothing, if there are no gaps.</returns>
    private static double Share(long[] gaps, Func<long, bool> passes) => (double)gaps.Count(passes) / gaps.Length;

    private static RefusedFileException Ambiguous(CountTable table, DatedRows dated, IEnumerable<RawColumn> counts)
    {
        var hasDateApart = dated.Times.Columns.Count > dated.Times.DateColumns.Count;
        return new(
            table.Raw.HeaderLine,
            $"The rows are at irregular times, with numbers in {RawTable.Names(counts)}. They may be visits, "
                + "with nothing seen between them, or events, with zeros between them.",
            $"For visits set {OptionText.To("layout", Layout.Spots)}; for events set {OptionText.To("layout", Layout.Events)}"
                + (
                    hasDateApart
                        ? "; for the counts of whole days set "
                            + $"{table.Raw.Setting("timeColumns", dated.Times.DateColumns)}."
                        : "."
                )
        );
    }
}
