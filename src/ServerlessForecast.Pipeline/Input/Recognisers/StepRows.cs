using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>A row for each step, with its site in a column, a column for each site, or both.</summary>
internal static class StepRows
{
    public static ColumnRoles? Match(CountTable table) =>
        Roles(table) is { Dated: { } dated } roles ? SuccessiveSites.Settle(table, dated, roles) : null;

    public static ColumnRoles? Roles(CountTable table) =>
        table.Dated is { } dated && table.StepCounts is { Count: > 0 } counts
            ? ColumnRoles.Of(
                RowKind.Step,
                dated,
                table.Sites(dated.Rest.Except(counts), dated.Rows, dated.Key),
                counts
            ) with
            {
                AreEnds = dated.AreEnds,
            }
            : null;
}
