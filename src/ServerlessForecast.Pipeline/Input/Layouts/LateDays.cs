using NodaTime;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Recognises days that run past midnight under one date, as from 06:00 to 05:59.</summary>
internal static class LateDays
{
    /// <param name="times">As written, in the order of the file.</param>
    /// <returns>When such a day starts. Null if dates change at midnight.</returns>
    public static LocalTime? Start(IEnumerable<LocalDateTime> times, ReadingNotes notes)
    {
        var moves = times
            .Zip(times.Skip(1))
            .CountBy(pair =>
                (IsSameDate: pair.First.Date == pair.Second.Date, From: pair.First.TimeOfDay, To: pair.Second.TimeOfDay)
            )
            .ToList();
        var starts = moves
            .Where(move => !move.Key.IsSameDate)
            .Select(move => KeyValuePair.Create(move.Key.To, move.Value))
            .Append(new(times.First().TimeOfDay, 1))
            .ToList();
        var (start, usual) = starts
            .AggregateBy(each => each.Key, 0, (sum, each) => sum + each.Value)
            .MaxBy(each => each.Value);
        int Moves(bool isSameDate, Func<LocalTime, LocalTime, bool> test) =>
            moves
                .Where(move => move.Key.IsSameDate == isSameDate && test(move.Key.From, move.Key.To))
                .Sum(move => move.Value);
        static bool PassesMidnight(LocalTime from, LocalTime to) =>
            from.TickOfDay - to.TickOfDay > NodaConstants.TicksPerDay / 2;

        // Where a date is listed once for each site, its times fall too, but then run on past the start.
        var (days, late) = (
            starts.Sum(each => each.Value),
            Moves(true, (from, to) => PassesMidnight(from, to) && from > start && to < start)
        );
        var against = Moves(false, PassesMidnight) + Moves(true, (from, to) => from < start && to > start);
        if (late <= 4 * against || 2 * late < days || 2 * usual < days)
        {
            return null;
        }

        Warn(start, notes);
        return start;
    }

    public static void Warn(LocalTime start, ReadingNotes notes) =>
        notes.Warn(
            FormattableString.Invariant(
                $"Each date runs from {start:HH:mm} past midnight, so its earlier times are put on the next day."
            ),
            "If they are on the date as written, put them in order of time."
        );
}
