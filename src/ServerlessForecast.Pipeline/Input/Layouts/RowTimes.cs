using NodaTime;
using ServerlessForecast.Pipeline.Input.Cells;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <param name="Offset">The offset from UTC, if the timestamp has one.</param>
internal readonly record struct RowTime(LocalDateTime Time, Offset? Offset = null);

/// <summary>Finds the columns of a table that give each row's time, and reads them.</summary>
internal sealed class RowTimes
{
    private readonly RawColumn dates;
    private readonly Stamp?[] stamps;
    private readonly LocalDate?[] days;
    private readonly ClockColumn? clock;
    private readonly RawColumn? minutes;

    private RowTimes(
        RawTable table,
        DateColumn date,
        bool hasHourColumns,
        ReadingOptions options,
        ReadingNotes notes,
        int leastRanges
    )
    {
        (dates, DateColumns, stamps) = (date.Texts, date.Parts, date.Stamps(table.CountsFrom1904, leastRanges));
        var hasTimes = stamps.Any(stamp => stamp?.Seconds > 0);
        var ofDay =
            options.TimeColumns is { } named ? named.Skip(date.Parts.Count).Select(table.Named).FirstOrDefault()
            : hasTimes || hasHourColumns ? null
            : ClockColumn.Find(table.Columns.Except(date.Parts), dates);
        clock = ofDay is null ? null : ClockColumn.Read(ofDay, notes);
        minutes = clock?.Seconds.All(each => each % 3600 is null or 0) is true
            ? table.Columns.FirstOrDefault(column => column.Name.IsMinute)
            : null;
        Columns = [.. date.Parts, .. new[] { ofDay, minutes }.OfType<RawColumn>()];
        HasTimesOfDay = hasTimes || hasHourColumns || clock is not null;
        notes.Assumptions.Add($"The time is in {RawTable.Names(Columns)}.");
        if (
            dates.Texts.Any(text => Periods.Start(text) is not null)
            || dates.Name.IsWeek && dates.Texts.Any(text => Periods.Marked(text, 'W') != text)
        )
        {
            notes.Assumptions.Add("Weeks are ISO weeks, from Monday, and quarters are those of the calendar year.");
        }

        var order = Order(stamps, HasTimesOfDay, options, notes, code =>
            (table.Lines[dates.Codes.IndexOf(code)], dates.Texts[code])
        );
        days = Array.ConvertAll(stamps, stamp => stamp?.DateIn(order));
    }

    public IReadOnlyList<RawColumn> Columns { get; }

    /// <summary>Those of <see cref="Columns"/> that give the date.</summary>
    public IReadOnlyList<RawColumn> DateColumns { get; }

    public bool HasTimesOfDay { get; }

    /// <summary>Whether the header says that the times are the ends of their steps.</summary>
    public bool AreEnds =>
        clock is null
            ? dates.Name.IsEnd
            : clock.Column.Name.IsEnd && !clock.IsRenumbered && !clock.Column.Texts.Any(Clock.IsRange);

    public static bool HasDates(RawTable table) =>
        table.Columns.Any(column => DateColumn.HoldsDates(column) || column.Name.IsYear);

    /// <param name="leastRanges">How many ranges such as 04:00-05:00 it takes not to read them as offsets.</param>
    /// <returns>Null if no column holds dates.</returns>
    public static RowTimes? Find(
        RawTable table,
        bool hasHourColumns,
        ReadingOptions options,
        ReadingNotes notes,
        int leastRanges = 1
    ) =>
        (options.TimeColumns is { } named ? DateColumn.Among([.. named.Select(table.Named)]) : DateColumn.Find(table))
            is { } date
            ? new RowTimes(table, date, hasHourColumns, options, notes, leastRanges)
            : null;

    /// <summary>The order of day and month in some dates.</summary>
    /// <param name="source">The line and the text of the stamp at a position.</param>
    public static DateOrder Order(
        Stamp?[] stamps,
        bool isSubDaily,
        ReadingOptions options,
        ReadingNotes notes,
        Func<int, (int Line, string Text)> source
    )
    {
        var open = stamps.OfType<Stamp>().Where(stamp => stamp.Order is null).ToList();
        if ((options.DateOrder ?? DateOrders.Settle(open, isSubDaily)) is not { } order)
        {
            var (line, text) = source(Array.FindIndex(stamps, stamp => stamp is { Order: null }));
            var choices = DateOrders.Possible(open).Select(each => OptionText.To("dateOrder", each.Order));
            throw new RefusedFileException(
                line,
                $"Dates such as {Quote(text)} can be read in more than one order, and the file does not settle which.",
                $"Set {string.Join(" or ", choices)}."
            );
        }

        if (open.Count > 0)
        {
            notes.Assumptions.Add(DateOrders.Note(order));
        }

        return order;
    }

    /// <returns>Null if the row has no valid time.</returns>
    public RowTime? At(int row)
    {
        var code = dates.Codes[row];
        var ofDay = clock is null
            ? stamps[code]?.Seconds
            : clock.At(row) + (minutes is null ? 0 : 60 * ClockColumn.Whole(minutes[row]));
        return days[code] is { } day && ofDay is { } elapsed
            ? new RowTime(day.AtMidnight().PlusSeconds(elapsed), stamps[code]!.Value.Offset)
            : null;
    }

    /// <summary>Whether the row's time is written as 24:00, and so has been moved to the next day already.</summary>
    public bool IsAt24(int row) => clock?.At(row) == NodaConstants.SecondsPerDay;

    /// <summary>The row's time as written.</summary>
    public string Text(int row) => string.Join(' ', Columns.Select(column => column[row])).Trim();
}
