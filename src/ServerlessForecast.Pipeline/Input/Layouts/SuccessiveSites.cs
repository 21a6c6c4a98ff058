namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Sites that each end where the next begins are more likely one site, under labels that change.</summary>
internal static class SuccessiveSites
{
    /// <summary>With fewer rows for each, they may follow each other by chance.</summary>
    private const int LeastRows = 5;

    /// <summary>Raises a doubt about them, and joins them unless a header says that they are sites.</summary>
    public static ColumnRoles Settle(CountTable table, DatedRows dated, ColumnRoles roles)
    {
        if (roles.Sites.Count == 0 || table.Options.SiteColumns is not null || !FollowEachOther(dated, roles))
        {
            return roles;
        }

        var areNamed = roles.Sites.Any(column => column.Name.NamesSites);
        table.Notes.Warn(
            $"Each name in {RawTable.Names(roles.Sites)} ends where the next begins. They were read as "
                + $"{(areNamed ? "several sites" : "one site")}.",
            $"For one site, set {OptionText.To("site", "NAME")}; for several, set "
                + $"{table.Raw.Setting("siteColumns", roles.Sites)}."
        );
        return areNamed ? roles : roles with { Sites = [] };
    }

    private static bool FollowEachOther(DatedRows dated, ColumnRoles roles)
    {
        List<(long First, long Last, int Rows)> spans =
        [
            .. dated
                .Rows.GroupBy(roles.SiteAt, dated.Key)
                .Select(site => (site.Min(), site.Max(), site.Count()))
                .Order(),
        ];
        if (spans.Count < 2 || spans.Exists(span => span.Rows < LeastRows))
        {
            return false;
        }

        // Months differ in length, and days at a clock change.
        var step = 1.15 * spans.Min(span => (double)(span.Last - span.First) / (span.Rows - 1));
        return spans
            .Zip(spans.Skip(1), (before, after) => after.First - before.Last)
            .All(gap => gap > 0 && gap <= step);
    }
}
