using System.Globalization;
using NodaTime;
using ServerlessForecast.Pipeline.Input.Cells;
using static ServerlessForecast.Pipeline.Input.RefusedFileException;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Finds the columns of a table that give each row's time, and reads them.</summary>
internal sealed class RowTimes
{
    private readonly RawColumn dates;
    private readonly Stamp?[] stamps;
    private readonly LocalDate?[] days;
    private readonly RawColumn? clock;
    private readonly int?[] seconds = [];
    private readonly RawColumn? minutes;

    private RowTimes(
        RawTable table,
        RawColumn dates,
        List<RawColumn> used,
        bool hasHourColumns,
        ReadingOptions options,
        ReadingNotes notes,
        int leastRanges
    )
    {
        (this.dates, Columns) = (dates, used);
        stamps = StampsOf(dates, leastRanges);
        var hasTimes = stamps.Any(stamp => stamp?.Seconds > 0);
        clock =
            options.TimeColumns is [_, var named] ? table.Named(named)
            : hasTimes || hasHourColumns || options.TimeColumns is not null ? null
            : table
                .Columns.Except(used)
                .Where(column =>
                    column.Name.IsHour
                        ? !column.IsEmpty
                        : column.Share(text => Clock.Parse(text) is not null && !Numerals.IsNumber(text)) > 0.5
                )
                .MinBy(column => column.Name.IsEnd);
        if (clock is not null)
        {
            seconds = TimesOfDay(clock, notes);
            minutes = seconds.All(each => each % 3600 is null or 0)
                ? table.Columns.FirstOrDefault(column => column.Name.IsMinute)
                : null;
            used.AddRange(new[] { clock, minutes }.OfType<RawColumn>());
        }

        notes.Assumptions.Add($"The time is in {RawTable.Names(used)}.");
        var open = stamps.OfType<Stamp>().Where(stamp => stamp.Order is null).ToList();
        var order = options.DateOrder ?? DateOrders.Settle(open, hasTimes || hasHourColumns || clock is not null);
        if (order is null)
        {
            var row = dates.Codes.FindIndex(code => stamps[code] is { Order: null });
            throw new RefusedFileException(
                table.Lines[row],
                $"Dates such as {Quote(dates[row])} can be read in more than one order, and the file does not settle which.",
                "Set dateOrder (--date-order) to dmy, mdy or ymd."
            );
        }

        if (open.Count > 0)
        {
            notes.Assumptions.Add(DateOrders.Note(order.Value));
        }

        days = Array.ConvertAll(stamps, stamp => stamp?.DateIn(order.Value));
    }

    public IReadOnlyList<RawColumn> Columns { get; }

    /// <summary>Whether the header says that the times are the ends of their steps.</summary>
    public bool AreEnds => (clock ?? dates).Name.IsEnd && !IsRenumbered && !(clock?.Texts.Any(Clock.IsRange) ?? false);

    /// <summary>Whether hours 1 to 24 were moved to 0 to 23.</summary>
    private bool IsRenumbered { get; set; }

    public static bool HasDates(RawTable table) =>
        table.Columns.Any(column => HoldsDates(column) || column.Name.IsYear);

    /// <summary>
    /// Of several, such as a date and the date of the survey's start, the one that tells most rows apart.
    /// </summary>
    public static RawColumn? DateColumn(RawTable table) =>
        table
            .Columns.Where(HoldsDates)
            .OrderBy(column => column.Name.IsEnd)
            .ThenBy(column => !column.Name.IsTime)
            .ThenByDescending(column => column.Texts.Count)
            .FirstOrDefault();

    /// <param name="leastRanges">How many ranges such as 04:00-05:00 it takes not to read them as offsets.</param>
    /// <returns>Null if no column holds dates.</returns>
    public static RowTimes? Find(
        RawTable table,
        bool hasHourColumns,
        ReadingOptions options,
        ReadingNotes notes,
        int leastRanges = 1
    )
    {
        var dates = options.TimeColumns is [var named, ..] ? table.Named(named) : DateColumn(table);
        if (dates is not null)
        {
            return new RowTimes(table, dates, [dates], hasHourColumns, options, notes, leastRanges);
        }

        RawColumn? Part(Func<ColumnName, bool> named) => table.Columns.FirstOrDefault(column => named(column.Name));
        if ((Part(name => name.IsYear), Part(name => name.IsMonth)) is not ({ } year, { } month))
        {
            return null;
        }

        var day = table.Columns.FirstOrDefault(column => column.Name.IsDay && column.Share(Numerals.IsNumber) > 0.5);
        var joined = new RawColumn(year.Name);
        for (var row = 0; row < table.Lines.Count; row++)
        {
            joined.Add($"{year[row]}-{month[row]}-{day?[row] ?? "1"}");
        }

        return new RowTimes(
            table,
            joined,
            [.. new[] { year, month, day }.OfType<RawColumn>()],
            hasHourColumns,
            options,
            notes,
            leastRanges
        );
    }

    /// <returns>Null if the row has no valid time.</returns>
    public (LocalDateTime Time, Offset? Offset)? At(int row)
    {
        var code = dates.Codes[row];
        var ofDay = clock is null
            ? stamps[code]?.Seconds
            : seconds[clock.Codes[row]] + (minutes is null ? 0 : 60 * Whole(minutes[row]));
        return days[code] is { } day && ofDay is { } elapsed
            ? (day.AtMidnight().PlusSeconds(elapsed), stamps[code]!.Value.Offset)
            : null;
    }

    /// <summary>The row's time as written.</summary>
    public string Text(int row) => string.Join(' ', Columns.Select(column => column[row])).Trim();

    /// <summary>One for each of the column's distinct texts.</summary>
    private static Stamp?[] StampsOf(RawColumn column, int leastRanges)
    {
        Stamp?[] stamps = [.. column.Texts.Select(text => Stamp.Parse(text) ?? Stamp.FromNumber(text))];
        var areRanges =
            2 * stamps.Count(stamp => stamp?.MayBeARange is true) > stamps.Count(stamp => stamp?.Offset is not null)
            && stamps.Where(stamp => stamp?.MayBeARange is true).DistinctBy(stamp => stamp?.Offset).Count()
                >= leastRanges;
        return areRanges
            ? Array.ConvertAll(stamps, stamp => stamp is { } known ? known with { Offset = null } : stamp)
            : stamps;
    }

    public static bool HoldsDates(RawColumn column) =>
        column.Share(text => (Stamp.Parse(text) ?? (column.Name.IsTime ? Stamp.FromNumber(text) : null)) is not null)
        >= 0.5;

    private static int? Whole(string text) =>
        Numerals.Parse(text, '.') is >= 0 and <= 2400 and var number && double.IsInteger(number) ? (int)number : null;

    /// <summary>Times as text, as hours from 0 or from 1, as hhmm, or as a spreadsheet's fractions of a day.</summary>
    private int?[] TimesOfDay(RawColumn column, ReadingNotes notes)
    {
        double?[] numbers = [.. column.Texts.Select(text => Numerals.Parse(text.Replace(',', '.'), '.'))];
        if (column.Share(Numerals.IsNumber) > 0.5 && numbers.Max() is > 0 and < 1)
        {
            return Array.ConvertAll(numbers, fraction =>
                fraction >= 0 ? (int?)(60 * Math.Round(fraction.Value * 1440)) : null
            );
        }

        int?[] wholes = [.. column.Texts.Select(Whole)];
        var isHhmm =
            wholes.Count(number => number >= 100) > wholes.Count(number => number is > 24 and < 100)
            && wholes.Count(number => number >= 100) > 1;
        IsRenumbered = !isHhmm && wholes.Contains(24) && !wholes.Contains(0);
        if (IsRenumbered)
        {
            notes.Warn(
                "Hours run from 1 to 24, so hour 1 is taken to start at midnight.",
                "If not, write them from 0 to 23."
            );
        }

        return [.. wholes.Zip(column.Texts, (number, text) => number switch
                {
                    null => Clock.Parse(text),
                    _ when isHhmm => Clock.Parse(number.Value.ToString("00:00", CultureInfo.InvariantCulture)),
                    <= 24 => 3600 * (number - (IsRenumbered ? 1 : 0)),
                    _ => null,
                })];
    }
}
