using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <param name="Member">A site, a pattern of sites or another group.</param>
internal sealed record GroupRow(string Group, string Member);

/// <summary>
/// Reads a file with group and site. Several columns of groups, such as district and region, are all used.
/// </summary>
internal static class GroupFile
{
    private static readonly Heading Group = Heading.Of(
        ["group"],
        """
        group groups parent region regions bioregion subregion area zone district coast state province county catchment
        network category gruppe gebiet bezirk groupe grupo regio
        """,
        "name of the management"
    );

    private static readonly Heading Member = new(Heading.Site.Names, text =>
        Heading.Site.IsSynonym(text) || Words.Of(text) is ["member" or "members" or "child" or "pattern"]
    );

    /// <exception cref="RefusedFileException">The file is not such a table.</exception>
    public static IReadOnlyList<GroupRow> Read(AuxiliaryFile file) =>
        [.. file.Read("group,site", [Group, Member], Read).Distinct()];

    private static List<GroupRow> Read(AuxiliaryTable table)
    {
        var groups = table.Raw.Columns.Where(column => Group.Matches(column.Name.Text)).ToList();
        var sites = RowSites.Of(table, column => !groups.Contains(column));
        sites = sites.Columns.Count > 0 ? sites : new([.. table.Matching(Member).Except(groups).Take(1)], null);
        if (groups.Count == 0 || sites.Columns.Count == 0)
        {
            throw table.BadHeader($"There is no column of {(groups.Count == 0 ? "groups" : "sites")}.");
        }

        RawColumn[] used = [.. groups, .. sites.Columns];
        UnusedColumns.Note(table, used);
        string[] GroupsOf(int row) =>
            [
                .. groups
                    .Select(column =>
                        string.Join(
                            ' ',
                            Words.Name(column[row]).Split(default(char[]), StringSplitOptions.RemoveEmptyEntries)
                        )
                    )
                    .Where(name => name.Length > 0),
            ];
        var rows = table.Rows(used, row => GroupsOf(row).Length > 0 && sites.At(row).Length > 0);
        if (rows.FindIndex(row => sites.At(row).Length == 0) is >= 0 and var blank)
        {
            throw table.Refusal(
                rows[blank],
                "The row names no site.",
                "Name a site or another group, or write * for every site."
            );
        }

        // A spreadsheet's merged cells leave blanks below a group's name, and so does a site that is in none.
        if (rows.FindAll(row => GroupsOf(row).Length == 0) is [var first, ..] ungrouped)
        {
            table.Notes.Warn(
                $"{ungrouped.Count} row(s) name no group, from line {table.Raw.Lines[first]}. Their sites are in none.",
                "Write the group in every row, or remove those rows."
            );
        }

        return rows.Count > 0
            ? [.. rows.SelectMany(GroupsOf, (row, group) => new GroupRow(group, sites.At(row)))]
            : throw table.NoRows();
    }
}
