using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Checks;

/// <summary>Notes the columns that were not used, and doubts those that may hold counts.</summary>
internal static class UnusedNumbers
{
    public static void Check(CountTable table, ColumnRoles roles)
    {
        var unused = table
            .Raw.Columns.Except(roles.Times)
            .Except(roles.Sites)
            .Except(roles.Counts)
            .ToLookup(column => column.IsEmpty);
        var doubtful =
            roles.Dated is { } dated && table.Options.CountColumns is null
                ? unused[false].Where(column => MayHoldCounts(column, roles, dated)).ToList()
                : [];
        if (unused[true].Any())
        {
            table.Notes.Assumptions.Add($"Empty: {RawTable.Names(unused[true])}.");
        }

        if (unused[false].Except(doubtful).ToList() is { Count: > 0 } others)
        {
            table.Notes.Assumptions.Add($"Not used: {RawTable.Names(others)}.");
        }

        if (doubtful.Count > 0)
        {
            var all = table.Raw.Columns.Intersect([.. roles.Counts, .. doubtful]);
            table.Notes.Warn(
                $"Not used: {RawTable.Names(doubtful)}.",
                "To read them as counts, set "
                    + $"{table.Raw.Setting("countColumns", all)}; "
                    + $"to leave them, set {table.Raw.Setting("countColumns", roles.Counts)}."
            );
        }
    }

    /// <summary>An event at any time has numbers that describe it, so there the header must speak of counts.</summary>
    private static bool MayHoldCounts(RawColumn column, ColumnRoles roles, DatedRows dated) =>
        column.Name is { IsNotCount: false, IsKnown: false }
        && (roles.Kind != RowKind.Event || (roles.Counts.Count == 0 && (column.Name.MentionsCount || dated.AreOnAGrid)))
        && column.Share(Numerals.IsNumber) > 0.1
        && !CountColumns.NumbersItsRows(column, dated);
}
