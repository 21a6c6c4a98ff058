using MathNet.Numerics;

namespace ServerlessForecast.Core.Series;

/// <summary>Runs of days that recur at about the same dates in different years, too closely for chance.</summary>
/// <remarks>The constants are judgements, not fitted to data.</remarks>
/// <param name="Runs">Each year's run, by that year's distance from the first that was found.</param>
/// <param name="Exceptions">The number of years that are known to have had no such run.</param>
internal sealed record YearlySeason(YearGrid Grid, IReadOnlyDictionary<int, DayRun> Runs, int Exceptions)
{
    /// <summary>A season must recur in this many years for each year without it.</summary>
    private const int RunsPerException = 3;

    /// <summary>Where like runs are more than one a month, a meeting means nothing.</summary>
    private const double MostRunsPerYear = 12;

    /// <summary>An end of the record counts as evidence only if it agrees more closely than this.</summary>
    private const double ConfirmingChance = 0.1;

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
    /// <param name="significance">
    /// By a season's length, about the share of sites at which runs that fall at random may pass for a season.
    /// </param>
    public static List<YearlySeason> Find(
        YearGrid grid,
        List<DayRun> runs,
        bool?[] isMember,
        Func<int, double> significance
    )
    {
        var (seasons, left) = (new List<YearlySeason>(), new List<DayRun>(runs));
        var years = Math.Max(1, isMember.Count(each => each is not null) / grid.PerYear);
        int[] lengths = [.. runs.Select(run => run.Known.Length).OrderDescending()];
        foreach (var anchor in runs.Where(run => run.Known.Length > 0).OrderByDescending(run => run.Known.Length))
        {
            // How many runs a year could pass for this one.
            var rate = Math.Max(1, lengths.TakeWhile(length => 2 * length >= anchor.Known.Length).Count() / years);
            if (rate > MostRunsPerYear)
            {
                break;
            }

            if (anchor.Known.Length < grid.PerYear && left.Contains(anchor))
            {
                var (season, chance) = Around(anchor, grid, left, isMember, rate);
                if (
                    rate * chance < significance(season.Usual.Length)
                    && season.Runs.Count >= RunsPerException * season.Exceptions
                    && season.Usual.Length > 0
                )
                {
                    seasons.Add(season);
                    left.RemoveAll(season.Runs.Values.Contains);
                }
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

    /// <summary>
    /// The runs at the dates of one, and the chance of such agreement over all years, by Fisher's method.
    /// </summary>
    private static (YearlySeason Season, double Chance) Around(
        DayRun anchor,
        YearGrid grid,
        List<DayRun> runs,
        bool?[] isMember,
        double rate
    )
    {
        var (found, exceptions, chances) = (new Dictionary<int, DayRun> { [0] = anchor }, 0, new List<double>());
        foreach (var shift in grid.Shifts.Where(shift => shift != 0))
        {
            var expected = Move(grid, anchor, shift);
            var match = runs.Where(run => !found.ContainsValue(run) && MayBe(grid, expected.Known, run))
                .MinBy(run => Coincidence(grid, expected, run));
            if (match is not null)
            {
                // An end of the record can confirm the dates. Where it does not, it just fell elsewhere.
                var chance = Math.Min(1, rate * Coincidence(grid, expected, match));
                chances.AddRange(match.Known.Length > 0 || chance < ConfirmingChance ? [chance] : []);
                found[shift] = match;
            }
            else if (2 * grid.Within(expected.Known).Count(day => isMember[day] is false) >= expected.Known.Length)
            {
                chances.Add(1);
                exceptions++;
            }
        }

        var combined =
            chances.Count == 0 ? 1 : SpecialFunctions.GammaUpperRegularized(chances.Count, -chances.Sum(Math.Log));
        return (new YearlySeason(grid, found, exceptions), combined);
    }

    /// <summary>
    /// Whether a run may cover half of some days. A censored run belongs to the year of its known part.
    /// </summary>
    private static bool MayBe(YearGrid grid, Stretch days, DayRun run) =>
        2 * days.Intersect(run.Possible).Length >= days.Length
        && 2 * Math.Max(run.Known.Start - days.End, days.Start - run.Known.End) < grid.PerYear - days.Length;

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
