namespace ServerlessForecast.Core.Series;

/// <summary>Runs of days that recur at about the same dates in different years, too closely for chance.</summary>
/// <param name="Runs">Each year's run, by that year's distance from the first that was found.</param>
/// <param name="Exceptions">The number of years that are known to have had no such run.</param>
internal sealed record YearlySeason(YearGrid Grid, IReadOnlyDictionary<int, DayRun> Runs, int Exceptions)
{
    /// <summary>About the share of sites at which runs that fall at random are taken for a season.</summary>
    private const double Significance = 0.01;

    /// <summary>A season must recur in this many years for each year without it.</summary>
    private const int RunsPerException = 3;

    /// <summary>Each year's run, moved to the dates of year 0.</summary>
    public IEnumerable<DayRun> Aligned => Runs.Select(each => Move(Grid, each.Value, -each.Key));

    /// <summary>The days in year 0 from the median start to the median end, of those that are not censored.</summary>
    public Stretch Usual
    {
        get
        {
            // Of two middle values the inner is taken, since an outage or a dead counter only ever lengthens a run.
            var (starts, ends) = Edges();
            return new Stretch(starts[starts.Length / 2], ends[(ends.Length - 1) / 2]);
        }
    }

    /// <summary>The seasons among some runs. A run is part of one at most.</summary>
    /// <param name="isMember">For each day, whether it is of the runs' kind, or null if it says nothing.</param>
    public static List<YearlySeason> Find(YearGrid grid, List<DayRun> runs, bool?[] isMember)
    {
        var (seasons, left) = (new List<YearlySeason>(), new List<DayRun>(runs));
        var years = Math.Max(1, isMember.Count(each => each is not null) / grid.PerYear);
        int[] lengths = [.. runs.Select(run => run.Known.Length).OrderDescending()];
        double YearlyRate(int length) => Math.Max(1, lengths.TakeWhile(each => 2 * each >= length).Count() / years);

        foreach (var anchor in runs.OrderByDescending(run => run.Known.Length))
        {
            // Where runs as long fill much of the year, their meeting means nothing.
            var rate = YearlyRate(anchor.Known.Length);
            if (rate > grid.PerYear / 12)
            {
                break;
            }

            if (anchor.Known.Length == 0 || anchor.Known.Length >= grid.PerYear || !left.Contains(anchor))
            {
                continue;
            }

            var (found, exceptions, chance) = (new Dictionary<int, DayRun> { [0] = anchor }, 0, rate);
            foreach (var shift in grid.Shifts.Where(shift => shift != 0))
            {
                var expected = Move(grid, anchor, shift);
                var match = left.Where(run => !found.ContainsValue(run) && Overlaps(expected.Known, run))
                    .MinBy(run => Coincidence(grid, expected, run));
                if (match is not null)
                {
                    var length = match.Known.Length == 0 ? anchor.Known.Length : match.Known.Length;
                    (found[shift], chance) = (
                        match,
                        chance * Math.Min(1, YearlyRate(length) * Coincidence(grid, expected, match))
                    );
                }
                else if (2 * grid.Within(expected.Known).Count(day => isMember[day] is false) >= expected.Known.Length)
                {
                    exceptions++;
                }
            }

            var season = new YearlySeason(grid, found, exceptions);
            if (chance < Significance && found.Count >= RunsPerException * exceptions && season.Usual.Length > 0)
            {
                seasons.Add(season);
                left.RemoveAll(found.ContainsValue);
            }
        }

        return seasons;
    }

    /// <summary>The starts and the ends in year 0, each in order. Censored ones are used only if all are.</summary>
    public (int[] Starts, int[] Ends) Edges()
    {
        int[] Ordered(Func<Stretch, int> edge)
        {
            var byWidth = Aligned.ToLookup(run => IsSharp(edge(run.Known), edge(run.Possible)), run => edge(run.Known));
            return [.. (byWidth.Contains(true) ? byWidth[true] : [edge(Runs[0].Known)]).Order()];
        }

        return (Ordered(days => days.Start), Ordered(days => days.End));
    }

    /// <summary>Whether an edge is known to within a week, as it is at a site that shuts on some weekdays.</summary>
    public bool IsSharp(int known, int possible) => Math.Abs(known - possible) <= Grid.From(7);

    private static DayRun Move(YearGrid grid, DayRun run, int years) =>
        new(grid.Shift(run.Known, years), grid.Shift(run.Possible, years));

    private static bool Overlaps(Stretch expected, DayRun run) =>
        2 * expected.Intersect(run.Possible).Length
        >= (run.Known.Length == 0 ? expected.Length : Math.Min(expected.Length, run.Known.Length));

    /// <summary>
    /// The chance that a run at a random date and of a random length would agree as well: one edge may fall anywhere
    /// in the year, and the other anywhere in the run's length. Either edge may be the first, which doubles it.
    /// </summary>
    private static double Coincidence(YearGrid grid, DayRun a, DayRun b)
    {
        double Window(Func<Stretch, int> edge)
        {
            int[] ends = [edge(a.Known), edge(a.Possible), edge(b.Known), edge(b.Possible)];
            var apart = Math.Abs(ends[0] - ends[2]);
            return ends.Max() - ends.Min() + apart + 1;
        }

        var (start, end) = (Window(days => days.Start), Window(days => days.End));
        return 2 * Math.Min(start, end) / grid.PerYear * Math.Min(1, Math.Max(start, end) / a.Known.Length);
    }
}
