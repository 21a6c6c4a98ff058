namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>One count that each row holds.</summary>
/// <param name="Counts">Null if the row itself is one event.</param>
/// <param name="TimeAt">Null for a row in which this field stands for no step.</param>
internal sealed record Field(RawColumn? Counts, Func<int, RowTime?> TimeAt);

/// <summary>What a layout makes of a table.</summary>
/// <param name="Rows">Those that hold data.</param>
/// <param name="Times">The columns that give a part of the time.</param>
internal sealed record ColumnRoles(
    RowKind Kind,
    IReadOnlyList<int> Rows,
    IReadOnlyList<RawColumn> Times,
    IReadOnlyList<RawColumn> Sites,
    IReadOnlyList<Field> Fields
)
{
    /// <summary>Whether each time is the end of its step.</summary>
    public bool AreEnds { get; init; }

    /// <summary>Whether time runs down each column before it goes on to the next.</summary>
    public bool RunsDown { get; init; }

    /// <summary>The rows, if each column of counts is a series. Null where columns are parts of one series.</summary>
    public DatedRows? Dated { get; private init; }

    public IReadOnlyList<RawColumn> Counts => [.. Fields.Select(each => each.Counts).OfType<RawColumn>()];

    /// <summary>The row's site as written.</summary>
    public string SiteAt(int row) =>
        Sites is [var only] ? only[row] : string.Join(' ', Sites.Select(column => column[row]));

    /// <summary>
    /// A row has one time, and each column of counts is a series. With no such column, a row counts one.
    /// </summary>
    public static ColumnRoles Of(
        RowKind kind,
        DatedRows dated,
        IReadOnlyList<RawColumn> sites,
        IReadOnlyList<RawColumn> counts
    ) =>
        new(
            kind,
            dated.Rows,
            dated.Times.Columns,
            sites,
            [.. counts.DefaultIfEmpty().Select(column => new Field(column, row => dated.At(row)))]
        )
        {
            Dated = dated,
        };
}
