namespace ServerlessForecast.Core.Series;

/// <summary>
/// Finds the dates that have only zeros year after year, and carries them into outages and the future. Where the dates
/// differ between years, each year's are taken to be as likely as another's.
/// </summary>
/// <remarks>
/// The constants are judgements, not fitted to data. <c>SimulatedLifeTests</c> checks the totals that they lead to.
/// </remarks>
internal static class ClosedSeasons
{
    /// <summary>Zeros that run further than this from the usual dates are, for that part, no closure.</summary>
    private const double MostDaysOff = 45;

    /// <summary>
    /// Of the dates' agreement between years. It can be lax, since the zeros must also start abruptly.
    /// </summary>
    private const double Significance = 0.05;

    /// <summary>
    /// A lone day with less than this share of a busy day's count is a warden's visit, and no reopening.
    /// </summary>
    private const double VisitShare = 0.05;

    /// <summary>On each side of a season: two of each weekday.</summary>
    private const double FlankDays = 14;

    // Where less than this share of the flanks is empty, all years' zeros are tested together. Elsewhere empty days
    // come in runs, so one year's must pass a stricter test.
    private const double MostlyBusy = 0.25;
    private const double PooledSignificance = 1e-5;
    private const double SingleSignificance = 1e-9;

    /// <summary>A day of zeros is empty only if over three quarters of it were counted.</summary>
    private const int CountedPerMissing = 3;

    /// <summary>In days. More in a row are an opening, however quiet.</summary>
    private const int LongestVisit = 2;

    public static List<Recurrence> Mark(Schedule schedule)
    {
        if (!schedule.Counts.AsSpan().Contains(0.0) || YearGrid.Of(schedule) is not { } grid)
        {
            return [];
        }

        var isEmpty = EmptyDays(schedule, grid);
        var seasons = YearlySeason
            .Find(grid, DayRun.Of(isEmpty), isEmpty, _ => Significance)
            .FindAll(season => IsAbrupt(season, isEmpty));
        foreach (var season in seasons)
        {
            var usual = season.Usual;
            var tolerance = (int)Math.Min(grid.From(MostDaysOff), usual.Length / 3.0);
            var limits = new Stretch(usual.Start - tolerance, usual.End + tolerance);
            int Edge(DayRun run, Func<Stretch, int> edge) =>
                season.IsSharp(edge(run.Known), edge(run.Possible))
                && Math.Abs(edge(run.Known) - edge(usual)) <= tolerance
                    ? edge(run.Known)
                    : edge(usual);
            Stretch[] courses =
            [
                .. season.Aligned.Select(run => new Stretch(
                    Edge(run, days => days.Start),
                    Edge(run, days => days.End)
                )),
                .. Enumerable.Repeat(new Stretch(usual.Start, usual.Start), season.Exceptions),
            ];
            foreach (var year in grid.Shifts)
            {
                var window = grid.Shift(limits, year);
                var zeros = season.Runs.GetValueOrDefault(year)?.Known.Intersect(window) ?? default;
                Stretch[] possible =
                [
                    .. courses.Select(
                        (course, i) =>
                            Reconcile(
                                grid,
                                grid.Shift(course, year),
                                zeros,
                                isEmpty,
                                tolerance,
                                (i + 0.5) / courses.Length
                            )
                    ),
                ];
                Mark(schedule, grid, window, zeros, possible);
            }
        }

        return seasons.ConvertAll(season => new Recurrence(StepState.Closed, grid.Describe(season.Usual), true));
    }

    /// <summary>
    /// A quiet season has its longest run of zeros at about the same dates each year too. So the zeros must be unlikely
    /// for how often the fortnights on either side are empty: over all years if those are mostly busy, and else in
    /// each.
    /// </summary>
    private static bool IsAbrupt(YearlySeason season, bool?[] isEmpty)
    {
        var reach = (int)Math.Ceiling(season.Grid.From(FlankDays));
        var shareEmpty = season
            .Runs.Values.SelectMany(run =>
                new Stretch[]
                {
                    new(run.Possible.Start - reach, run.Possible.Start),
                    new(run.Possible.End, run.Possible.End + reach),
                }
            )
            .SelectMany(season.Grid.Within)
            .Average(day => isEmpty[day] is { } empty ? (empty ? 1.0 : 0) : (double?)null);
        var zeros = season.Runs.Keys.Sum(year =>
            season.Grid.Within(season.Grid.Shift(season.Usual, year)).Count(day => isEmpty[day] is true)
        );
        return shareEmpty < MostlyBusy
            ? Math.Pow(shareEmpty.Value, zeros) < PooledSignificance
            : Math.Pow(shareEmpty ?? 1, season.Usual.Length) < SingleSignificance;
    }

    /// <summary>Whether each day had only zeros; null if too little of it was counted to tell.</summary>
    private static bool?[] EmptyDays(Schedule schedule, YearGrid grid)
    {
        var (isEmpty, totals) = (new bool?[grid.Days.Length], new double[grid.Days.Length]);
        foreach (var (d, day) in grid.Days.Index())
        {
            var (counted, missing) = (0, 0);
            for (var t = day.Start; t < day.End; t++)
            {
                counted += schedule.States[t] == StepState.Counted ? 1 : 0;
                missing += schedule.States[t] == StepState.Outage ? 1 : 0;
                totals[d] += schedule.States[t] == StepState.Counted ? schedule.Counts[t] : 0;
            }

            isEmpty[d] =
                totals[d] > 0 ? false
                : counted > CountedPerMissing * missing ? true
                : null;
        }

        var visit = VisitShare * totals.Where(total => total > 0).DefaultIfEmpty().Average();
        foreach (var run in Stretch.Where(totals.Length, d => totals[d] > 0).Where(run => run.Length <= LongestVisit))
        {
            if (totals[run.Start..run.End].Max() < visit)
            {
                isEmpty.AsSpan(run.Start, run.Length).Clear();
            }
        }

        return isEmpty;
    }

    /// <summary>
    /// Another year's dates, changed as little as this year's counts allow. Empty if they rule them out.
    /// </summary>
    /// <param name="zeros">This year's own run of zeros, or none.</param>
    /// <param name="rank">From 0 to 1. An edge that proves wrong moves on by that share of half the tolerance.</param>
    private static Stretch Reconcile(
        YearGrid grid,
        Stretch course,
        Stretch zeros,
        bool?[] isEmpty,
        int tolerance,
        double rank
    )
    {
        var (start, end, delay) = (course.Start, course.End, (int)(rank * tolerance / 2));
        if (zeros.Length > 0)
        {
            var reach = new Stretch(
                zeros.Start < start ? zeros.Start - delay : start,
                zeros.End > end ? zeros.End + delay : end
            );
            int[] busy = [.. grid.Within(reach).Where(day => isEmpty[day] is false)];
            return new Stretch(
                busy.LastOrDefault(day => day < zeros.Start, reach.Start - 1) + 1,
                busy.FirstOrDefault(day => day >= zeros.End, reach.End)
            );
        }

        foreach (var day in grid.Within(course).Where(day => isEmpty[day] is false))
        {
            (start, end) =
                day < course.Start + tolerance ? (day + 1 + delay, end)
                : day >= course.End - tolerance ? (start, Math.Min(end, day - delay))
                : (end, end);
        }

        return new Stretch(Math.Min(start, end), end);
    }

    private static void Mark(Schedule schedule, YearGrid grid, Stretch window, Stretch zeros, Stretch[] possible)
    {
        foreach (var day in grid.Within(window))
        {
            var chanceOpen = possible.Average(course => course.Start <= day && day < course.End ? 0.0 : 1);
            foreach (var step in grid.Days[day].Steps())
            {
                if (chanceOpen == 0 || (zeros.Start <= day && day < zeros.End))
                {
                    schedule.Close(step);
                }
                else if (chanceOpen < 1 && schedule.States[step] == StepState.Outage)
                {
                    schedule.SetChanceOpen(step, chanceOpen);
                }
            }
        }
    }
}
