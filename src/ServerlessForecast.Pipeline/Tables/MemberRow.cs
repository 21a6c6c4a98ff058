namespace ServerlessForecast.Pipeline.Tables;

/// <summary>A site of a group, and which of the group's sums it is in.</summary>
/// <param name="Note">Why it is not in all of them.</param>
public sealed record MemberRow(string Group, string Site, bool InTotals, bool InForecast, string? Note)
{
    internal static Table<MemberRow> Table { get; } =
        new Table<MemberRow>("group_members")
            .Text("group", row => row.Group)
            .Text("site", row => row.Site)
            .Truth("in_totals", row => row.InTotals)
            .Truth("in_forecast", row => row.InForecast)
            .Text("note", row => row.Note);
}
