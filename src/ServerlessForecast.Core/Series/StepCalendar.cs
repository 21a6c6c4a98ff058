namespace ServerlessForecast.Core.Series;

/// <summary>A step's place in the local calendar.</summary>
/// <param name="Position">As <see cref="TimeGrid.SeasonPosition"/> gives it.</param>
/// <param name="IsHoliday">Never true on a grid of weeks or months.</param>
/// <param name="IsDeclaredClosed">Whether the site's <see cref="Closure"/>s cover it.</param>
internal readonly record struct CalendarStep(int Position, bool IsHoliday, bool IsDeclaredClosed);

/// <summary>The calendar terms of a grid's steps, worked out once for all the folds of a series.</summary>
internal sealed class StepCalendar(TimeGrid grid, HolidayCalendar holidays, IReadOnlyList<Closure> closures)
{
    // Threads may both grow this. Either result is right.
    private CalendarStep[] steps = [];

    public TimeGrid Grid => grid;

    public HolidayCalendar Holidays => holidays;

    public IReadOnlyList<Closure> Closures => closures;

    /// <summary>The same holidays and closures on another grid.</summary>
    public StepCalendar On(TimeGrid other) => new(other, holidays, closures);

    public ReadOnlyMemory<CalendarStep> Take(int length)
    {
        var known = steps;
        if (known.Length < length)
        {
            steps = known = [.. known, .. Enumerable.Range(known.Length, length - known.Length).Select(At)];
        }

        return known.AsMemory(0, length);
    }

    private CalendarStep At(int step) =>
        new(
            grid.SeasonPosition(step),
            !holidays.IsEmpty && grid.Interval.HasWeeklySeason && holidays.On(grid.LocalAt(step).Date) is not null,
            closures.Count > 0
                && grid.LocalAt(step) is var start
                && Closure.Cover(closures, start, grid.Interval.Advance(start, 1))
        );
}
