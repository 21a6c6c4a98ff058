using System.Globalization;

namespace ServerlessForecast.Core.Series;

/// <summary>The day or the week, as a cycle of equal parts by the local clock.</summary>
/// <param name="Steps">The steps of the whole cycle.</param>
/// <param name="PerDay">The steps of a day.</param>
internal readonly record struct Cycle(int Steps, int PerDay)
{
    public bool IsWeek => Steps > PerDay;

    /// <summary>
    /// The place in this cycle of each position in the week. Looking it up is much quicker than dividing.
    /// </summary>
    public int[] Places()
    {
        var places = new int[7 * PerDay];
        for (var position = 0; position < places.Length; position++)
        {
            places[position] = position % Steps;
        }

        return places;
    }

    /// <summary>Those that hold several steps of an interval, the day first.</summary>
    public static Cycle[] Of(GridInterval interval) =>
        interval.IsSubDaily
            ? [new(interval.ShortSeason, interval.ShortSeason), new(interval.Season, interval.ShortSeason)]
        : interval.HasWeeklySeason ? [new(7, 1)]
        : [];

    /// <summary>
    /// Some places of the cycle in words, such as "from 20:00 to 05:00" or "on Saturday, part of Sunday".
    /// </summary>
    /// <param name="isNamed">For each place, true or false, or null if it makes no difference.</param>
    public string Describe(bool?[] isNamed)
    {
        if (IsWeek)
        {
            var names = CultureInfo.InvariantCulture.DateTimeFormat;
            return "on "
                + string.Join(
                    ", ",
                    from day in isNamed.Chunk(PerDay).Index()
                    where day.Item.Contains(true)
                    select (day.Item.Contains(false) ? "part of " : "")
                        + names.GetDayName((DayOfWeek)((day.Index + 1) % 7))
                );
        }

        // Starting from a time that is not named keeps a night in one piece.
        var (steps, origin) = (Steps, Math.Max(0, Array.FindIndex(isNamed, each => each is not true)));
        string Clock(int place) =>
            TimeOnly
                .MinValue.AddMinutes((origin + place) * 1440 / steps)
                .ToString("HH:mm", CultureInfo.InvariantCulture);
        return string.Join(
            ", ",
            Stretch
                .Where(steps, place => isNamed[(origin + place) % steps] is true)
                .Select(run => $"from {Clock(run.Start)} to {Clock(run.End)}")
        );
    }
}
