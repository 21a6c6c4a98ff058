using NodaTime;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Markup;

internal readonly record struct Tick(double Value, string Label);

internal sealed record Axis(string Title, double Min, double Max, IReadOnlyList<Tick> Ticks)
{
    /// <summary>Where a value lies, from 0 to 1.</summary>
    public double Place(double value) => Math.Clamp((value - Min) / (Max - Min), 0, 1);

    /// <summary>An axis that holds a range and ends on round numbers.</summary>
    public static Axis OfNumbers(string title, double low, double high, Func<double, string>? label = null)
    {
        high = high > low ? high : low + 1;
        var rough = (high - low) / 4;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step =
            power
            * (rough / power) switch
            {
                <= 1.2 => 1,
                <= 2.4 => 2,
                <= 6 => 5,
                _ => 10,
            };
        var (first, last) = ((int)Math.Floor((low / step) + 1e-9), (int)Math.Ceiling((high / step) - 1e-9));
        return new Axis(
            title,
            first * step,
            last * step,
            [.. Enumerable.Range(first, last - first + 1).Select(i => new Tick(i * step, (label ?? Short)(i * step)))]
        );
    }

    /// <summary>An axis in steps of a grid, marked at the starts of local hours, days, months or years.</summary>
    public static Axis OfTime(TimeGrid grid, Stretch steps, int mostTicks = 8) =>
        OfTimes(
            grid.Zone == DateTimeZone.Utc ? "Date" : $"Date, {grid.Zone.Id} time",
            steps.Start,
            [.. Enumerable.Range(steps.Start - 1, steps.Length + 1).Select(grid.LocalAt)],
            mostTicks
        );

    /// <param name="first">The place on the axis of the second time. Each further time is one more.</param>
    /// <param name="times">The time before the axis, and then those on it.</param>
    public static Axis OfTimes(string title, int first, IReadOnlyList<LocalDateTime> times, int mostTicks)
    {
        static int Day(LocalDateTime time) => time.Date.ToDateOnly().DayNumber;
        static int Month(LocalDateTime time) => (12 * time.Year) + time.Month - 1;
        var day = mostTicks > 4 ? "ddd d MMM" : "d MMM";
        (Func<LocalDateTime, int> Period, string Format)[] scales =
        [
            (time => ((24 * Day(time)) + time.Hour) / 6, "ddd HH:mm"),
            (Day, day),
            (time => Day(time) / 2, day),
            (time => Day(time) / 7, "d MMM"),
            (time => Day(time) / 14, "d MMM"),
            (Month, "MMM yyyy"),
            (time => Month(time) / 2, "MMM yyyy"),
            (time => Month(time) / 3, "MMM yyyy"),
            (time => Month(time) / 6, "MMM yyyy"),
            (time => time.Year, "yyyy"),
            (time => time.Year / 2, "yyyy"),
            (time => time.Year / 5, "yyyy"),
            (time => time.Year / 20, "yyyy"),
        ];

        // No scale may be finer than the steps, or months would be labelled with a time of day.
        var fineness = Period.Between(times[0], times[1], PeriodUnits.Days).Days switch
        {
            0 => 0,
            < 7 => 1,
            < 28 => 3,
            _ => 5,
        };
        var ticks = scales
            .Skip(fineness)
            .Select(scale =>
                (
                    scale.Format,
                    Starts: Enumerable
                        .Range(1, times.Count - 1)
                        .Where(i => scale.Period(times[i]) != scale.Period(times[i - 1]))
                        .Take(mostTicks + 1)
                        .ToList()
                )
            )
            .Where(scale => scale.Starts.Count <= mostTicks)
            .Select(scale =>
                scale.Starts.ConvertAll(i => new Tick(first + i - 1, Wording.Format(times[i], scale.Format)))
            )
            .FirstOrDefault([]);
        return new Axis(title, first, first + times.Count - 1, ticks);
    }

    private static string Short(double value) =>
        Math.Abs(value) switch
        {
            >= 1e6 => Wording.Format(value / 1e6, "0.##") + "M",
            >= 1e4 => Wording.Format(value / 1e3, "0.#") + "k",
            _ => Wording.Format(value, "#,0.###"),
        };
}
