namespace ServerlessForecast.Core.Series;

/// <summary>A step's place in a seasonal profile.</summary>
/// <param name="Day">0 to 6 from Monday, or <see cref="Holiday"/>. Always 0 on a grid of weeks or months.</param>
/// <param name="Time">The step of the day, or of the year on such a grid.</param>
internal readonly record struct Slot(int Day, int Time)
{
    /// <summary>
    /// All holidays are pooled as an eighth day of the week, since a year shows each of them only once.
    /// </summary>
    public const int Holiday = 7;

    /// <summary>0 for a working day and 1 for a day off.</summary>
    public int Kind => Day >= 5 ? 1 : 0;

    /// <summary>
    /// The slots that share a factor on the variance: one time on one kind of day, or all of every holiday. Below 2 ·
    /// cycle + 1.
    /// </summary>
    public int VarianceGroup => Day == Holiday ? 0 : 1 + (2 * Time) + Kind;

    /// <summary>The steps in a day, or in a year on a grid of weeks or months.</summary>
    public static int CycleOf(GridInterval interval) =>
        interval.HasWeeklySeason ? interval.Season / 7 : interval.Season;

    public static Slot Of(CalendarStep step, int cycle) =>
        new(step.IsHoliday ? Holiday : step.Position / cycle, step.Position % cycle);

    public static Slot[] Of(ReadOnlySpan<CalendarStep> steps, int cycle)
    {
        var slots = new Slot[steps.Length];
        for (var t = 0; t < slots.Length; t++)
        {
            slots[t] = Of(steps[t], cycle);
        }

        return slots;
    }
}
