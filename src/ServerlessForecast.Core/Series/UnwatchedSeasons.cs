using MathNet.Numerics.Statistics;

namespace ServerlessForecast.Core.Series;

/// <summary>
/// Finds the dates that have no counts year after year, as where a counter is taken in for the winter.
/// </summary>
/// <remarks>
/// The constants are judgements. The chance of an outage and the significance were revised after the coverage of
/// simulated lives (docs/benchmarks.md, "Yearly totals").
/// </remarks>
internal static class UnwatchedSeasons
{
    /// <summary>A year's gap that runs further than this from the usual dates is, for that part, an outage.</summary>
    private const double MostDaysOff = 30;

    /// <summary>
    /// Dates that other years watched may be an outage next to the season, and not part of it. They are filled with
    /// this chance, times the share of those years, so that the interval allows for both.
    /// </summary>
    private const double OutageChance = 0.25;

    /// <summary>By this much a season's dates move for no reason but the weekday.</summary>
    private const double UsualDaysOff = 3;

    // The significance for a season of this length. It grows with the cube of the length, within these limits.
    private const double ReferenceDays = 60;
    private const double ReferenceSignificance = 0.01;
    private const double StrictestSignificance = 0.002;
    private const double LaxestSignificance = 0.1;

    // An edge may stray by so many median absolute deviations, which fewer edges cannot give.
    private const int LeastEdges = 3;
    private const double MostDeviations = 3;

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
        foreach (
            var season in YearlySeason.Find(grid, [.. DayRun.Of(isAbsent), .. outside], isAbsent, days =>
                Significance(days / grid.From(1))
            )
        )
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

                    Unwatch(schedule, season, year, days, isAbsent, early + late);
                }

                found.Add(new Recurrence(StepState.Unwatched, grid.Describe(usual), true));
            }
        }

        return found;
    }

    /// <summary>
    /// Outages of weeks are common and seasons that short are rare, and of months the reverse. A false season leaves
    /// real counts out of the totals, so a short one needs far more evidence.
    /// </summary>
    private static double Significance(double days) =>
        Math.Clamp(
            ReferenceSignificance * Math.Pow(days / ReferenceDays, 3),
            StrictestSignificance,
            LaxestSignificance
        );

    private static bool? IsAbsent(Schedule schedule, Stretch day) =>
        schedule.Counts.AsSpan(day.Start, day.Length).ContainsAnyExcept(double.NaN) ? false
        : day.Intersect(schedule.Span).Steps().Any(schedule.IsUnexplained) ? true
        : null;

    /// <summary>How far an edge may stray: as far as it does in other years, where there are enough to tell.</summary>
    private static double Tolerance(YearGrid grid, int[] edges, Stretch usual)
    {
        var median = edges.Select(edge => (double)edge).Median();
        var spread =
            edges.Length < LeastEdges
                ? double.PositiveInfinity
                : edges.Select(edge => Math.Abs(edge - median)).Median();
        return Math.Min(
            Math.Min(grid.From(MostDaysOff), usual.Length / 4.0),
            grid.From(UsualDaysOff) + (MostDeviations * spread)
        );
    }

    /// <param name="slack">The days that may have counts. With more, the site was watched that year after all.</param>
    private static void Unwatch(
        Schedule schedule,
        YearlySeason season,
        int year,
        Stretch days,
        bool?[] isAbsent,
        double slack
    )
    {
        var (grid, margin) = (season.Grid, (int)season.Grid.From(UsualDaysOff));
        if (grid.Within(days).Count(day => isAbsent[day] is false) > slack)
        {
            return;
        }

        var others = season
            .Runs.Where(other => other.Key != year && other.Value.Known.Length > 0)
            .Select(other => grid.Shift(other.Value.Possible, year - other.Key))
            .ToList();
        var isInRecord = season.Runs.GetValueOrDefault(year)?.Known.Length > 0 && others.Count > 0;
        foreach (var day in grid.Within(days).Where(day => isAbsent[day] is not false))
        {
            var watched = isInRecord
                ? others.Average(other => day < other.Start - margin || day >= other.End + margin ? 1.0 : 0)
                : 0;
            foreach (var step in grid.Days[day].Steps().Where(schedule.IsUnexplained))
            {
                if (watched == 0)
                {
                    schedule.Unwatch(step);
                }
                else
                {
                    schedule.SetChanceOpen(step, OutageChance * watched);
                }
            }
        }
    }
}
