using NodaTime;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>The start and the end of each row. A date as the end includes that day.</summary>
internal sealed class RowPeriods
{
    private const string Fillers = """
        date time datetime timestamp day hour at on of the de local utc gmt outage closure closed holiday datum zeit
        uhrzeit heure fecha hora
        """;

    private static readonly Heading StartHeading = Heading.Of(
        ["start"],
        """
        start starts started starting startdate starttime startdatum from since begin begins beginning first von
        beginn anfang debut desde inicio inizio van fra
        """,
        Fillers
    );

    private static readonly Heading EndHeading = Heading.Of(
        ["end"],
        """
        end ends ended ending enddate endtime enddatum to until till through finish finished stop last bis ende fin
        hasta fim fine tot til
        """,
        Fillers
    );

    private readonly AuxiliaryTable table;
    private readonly Lazy<DateOrder> order;

    private RowPeriods(AuxiliaryTable table, Bound? start, Bound? end)
    {
        (this.table, Start, End) = (table, start, end);
        Columns = [.. new[] { start?.Date, start?.Time, end?.Date, end?.Time }.OfType<RawColumn>().Distinct()];
        order = new(() =>
            DateOrderChoice.Of(table, [.. new[] { start?.Date, end?.Date }.OfType<RawColumn>()], RowsInOrder)
        );
    }

    public static Heading[] Headings { get; } = [StartHeading, EndHeading, Heading.Date];

    public Bound? Start { get; }

    public Bound? End { get; }

    public IReadOnlyList<RawColumn> Columns { get; }

    /// <summary>Whether a column was headed as the end, so that the rows are not just single dates.</summary>
    public bool HasOwnEnd => End is not null && (End.Date != Start?.Date || End.Time is not null);

    /// <summary>Each end has a column, or one for its date and one for its time. The two may share a date.</summary>
    public static RowPeriods Of(AuxiliaryTable table)
    {
        (RawColumn? Date, RawColumn? Time) Find(Heading heading)
        {
            var columns = table.Matching(heading);
            var areTimes = columns.ToLookup(column =>
                Bound.HoldsTimes(column) || (columns.Count > 1 && column.IsEmpty && column != columns[0])
            );
            return (table.Single([.. areTimes[false]]), table.Single([.. areTimes[true]]));
        }

        var (start, end) = (Find(StartHeading), Find(EndHeading));
        var shared = start.Date is null ? table.Column(Heading.Date) : null;
        var first = start.Date ?? shared;
        var last = end.Date ?? (end.Time is null ? shared : first);
        if ((first is null && start.Time is not null) || (last is null && end.Time is not null))
        {
            throw table.BadHeader(
                $"{RawTable.Names([start.Time ?? end.Time!])} holds times of day, and no column holds their dates."
            );
        }

        return new(table, first is null ? null : new(first, start.Time), last is null ? null : new(last, end.Time));
    }

    public void RequireBothEnds()
    {
        if (Start is null || End is null)
        {
            throw table.BadHeader($"The header has no column '{(Start is null ? "start" : "end")}'.");
        }
    }

    public bool HasDate(int row) => Start?.StampAt(row) is not null || End?.StampAt(row) is not null;

    /// <returns>The first moment and the first after it; null where a cell is empty.</returns>
    public (ZonedDateTime? Start, ZonedDateTime? End) At(int row)
    {
        var start = Start?.At(table, row, order.Value);
        var end = End?.At(table, row, order.Value);
        if (
            end is { IsDate: true }
            && start is { IsDate: false }
            && End!.IsStored(table, row)
            && End.Time is null
            && HasOwnEnd
            && end.Time > start.Time
        )
        {
            table.Notes.Warn(
                $"Line {table.Raw.Lines[row]} ends on a date or midnight. It is taken to include that day.",
                "Write it as 23:59 on its last day."
            );
        }

        // On one date, 22:00 to 02:00 runs into the next day.
        var isOvernight = End?.Date == Start?.Date && end?.Time < start?.Time;
        return (start?.Zoned(0), end?.Zoned(end.IsDate || isOvernight ? 1 : 0));
    }

    private int RowsInOrder(DateOrder tried) =>
        Enumerable
            .Range(0, table.Raw.Lines.Count)
            .Count(row => Start?.StampAt(row)?.DateIn(tried) <= End?.StampAt(row)?.DateIn(tried));
}
