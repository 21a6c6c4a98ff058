using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>Accounts for the columns of a table that were passed over.</summary>
internal static class UnusedColumns
{
    public static void Note(AuxiliaryTable table, IEnumerable<RawColumn> used)
    {
        if (
            table.Raw.Columns.Except(used).Where(column => column.IsNamed || !column.IsEmpty).ToList() is
            { Count: > 0 } unused
        )
        {
            table.Notes.Assumptions.Add($"Not used: {RawTable.Names(unused)}.");
        }
    }

    /// <summary>
    /// Notes them, and raises a doubt for any that may narrow its row, which would then cover more than was meant.
    /// </summary>
    /// <param name="others">The columns in use beside the site and the period.</param>
    /// <param name="isCondition">A test for further cells that narrow a row.</param>
    public static void Query(
        AuxiliaryTable table,
        RowSites sites,
        RowPeriods periods,
        IEnumerable<RawColumn> others,
        Func<string, bool>? isCondition = null
    )
    {
        RawColumn[] used = [.. sites.Columns, .. periods.Columns, .. others];
        Note(table, used);
        bool MayNarrow(string text) =>
            !sites.AreNamed
            || isCondition?.Invoke(text) is true
            || (
                Numerals.IsNumber(text) || Stamp.Parse(text) is not null
                    ? !periods.HasOwnEnd
                    : Clock.Parse(text) is not null
            );
        var doubtful = table
            .Raw.Columns.Except(used)
            .Where(column => !Heading.IsRemark(column.Name.Text) && column.Share(MayNarrow) > 0.5)
            .ToList();
        if (doubtful.Count > 0)
        {
            table.Notes.Warn(
                $"Not used: {RawTable.Names(doubtful)}. Rows may therefore cover more sites or time than was meant.",
                $"Head the columns as in {table.UsualHeader}, or as notes if they are remarks."
            );
        }
    }
}
