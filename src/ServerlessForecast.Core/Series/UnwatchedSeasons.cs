using MathNet.Numerics.Statistics;

namespace ServerlessForecast.Core.Series;

/// <summary>
/// Finds the dates that have no counts year after year, as where a counter is taken in for the winter.
/// </summary>
internal static class UnwatchedSeasons
{
    /// <summary>A year's gap that runs further than this from the usual dates is, for that part, an outage.</summary>
    private const double MostDaysOff = 30;

    /// <summary>Stricter than for a closure: a false season leaves real counts out of the totals.</summary>
    private const double Significance = 0.02;

    public static List<Recurrence> Mark(Schedule schedule)
    {
        var hasAbsences = schedule.Counts.AsSpan(schedule.Span.Start, schedule.Span.Length).Contains(double.NaN);
        if (!hasAbsences || YearGrid.Of(schedule) is not { } grid)
        {
            return [];
        }

        var isAbsent = Array.ConvertAll(grid.Days, day => IsAbsent(schedule, day));

        // The times before the first count and after the last have no counts either, and may be further winters.
        var (first, end) = (Array.IndexOf(isAbsent, false), Array.LastIndexOf(isAbsent, false) + 1);
        DayRun[] outside =
        [
            new(new Stretch(first, first), new Stretch(first - DayRun.Beyond, first)),
            new(new Stretch(end, end), new Stretch(end, end + DayRun.Beyond)),
        ];
        var found = new List<Recurrence>();
        foreach (var season in YearlySeason.Find(grid, [.. DayRun.Of(isAbsent), .. outside], isAbsent, Significance))
        {
            var usual = season.Usual;
            var (starts, ends) = season.Edges();
            var (early, late) = (Tolerance(grid, starts, usual), Tolerance(grid, ends, usual));

            // One gap is an outage, unless the record both starts and ends where further such gaps would.
            var isFramed =
                season.Aligned.Count(run =>
                    run.Known.Length == 0
                    && Math.Min(Math.Abs(run.Known.Start - usual.Start), Math.Abs(run.Known.End - usual.End)) <= early
                ) == 2;
            if (isFramed || season.Runs.Values.Count(run => run.Known.Length > 0) > 1)
            {
                foreach (var year in grid.Shifts)
                {
                    var days = grid.Shift(usual, year);
                    if (season.Runs.GetValueOrDefault(year) is { Known: var own })
                    {
                        // That a record ends today does not show that the season has.
                        days = new Stretch(
                            own.Length > 0 && days.Start - own.Start <= early
                                ? Math.Min(own.Start, days.Start)
                                : days.Start,
                            own.End < end && own.End - days.End <= late ? Math.Max(own.End, days.End) : days.End
                        );
                    }

                    Unwatch(schedule, grid, days, isAbsent, early + late);
                }

                found.Add(new Recurrence(StepState.Unwatched, grid.Describe(usual), true));
            }
        }

        return found;
    }

    private static bool? IsAbsent(Schedule schedule, Stretch day) =>
        schedule.Counts.AsSpan(day.Start, day.Length).ContainsAnyExcept(double.NaN) ? false
        : day.Intersect(schedule.Span).Steps().Any(schedule.IsUnexplained) ? true
        : null;

    /// <summary>How far an edge may stray: as far as it does in other years, where there are enough to tell.</summary>
    private static double Tolerance(YearGrid grid, int[] edges, Stretch usual)
    {
        var median = edges.Select(edge => (double)edge).Median();
        var spread =
            edges.Length < 3 ? double.PositiveInfinity : edges.Select(edge => Math.Abs(edge - median)).Median();
        return Math.Min(Math.Min(grid.From(MostDaysOff), usual.Length / 4.0), grid.From(3) + (3 * spread));
    }

    /// <param name="slack">The days that may have counts. With more, the site was watched that year after all.</param>
    private static void Unwatch(Schedule schedule, YearGrid grid, Stretch days, bool?[] isAbsent, double slack)
    {
        if (grid.Within(days).Count(day => isAbsent[day] is false) <= slack)
        {
            foreach (var day in grid.Within(days).Where(day => isAbsent[day] is not false))
            {
                foreach (var step in grid.Days[day].Steps().Where(schedule.IsUnexplained))
                {
                    schedule.Unwatch(step);
                }
            }
        }
    }
}
