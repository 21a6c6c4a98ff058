using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Quality;

/// <summary>
/// Finds change points in the level: days before which four weeks in a row all lie well to one side of the four after.
/// Seasons change too slowly for that. On grids of weeks or months, each step takes the place of a week.
/// </summary>
/// <remarks>The constants are judgements, not fitted to data.</remarks>
internal static class LevelShifts
{
    /// <summary>On each side. Weather seldom holds for so long.</summary>
    private const int Weeks = 4;

    // A shift must be both large enough to matter and, since every day is tested, far beyond chance.
    private const double LeastFactor = 1.75;
    private const double StandardErrors = 5;

    /// <summary>The median distance between two standard normal variables.</summary>
    private const double MedianDifference = 0.954;

    /// <summary>A week with less of the usual exposure is mostly outage, and says too little.</summary>
    private const double LeastWeekShare = 0.3;

    /// <summary>
    /// The share of the change that must lie clear between the two sides' ranges. A ramp leaves less.
    /// </summary>
    private const double LeastClearance = 0.6;

    public static IEnumerable<Flag> In(SeasonalDecomposition decomposition)
    {
        var week = decomposition.Series.Grid.Interval.HasWeeklySeason ? 7 : 1;
        var reach = Weeks * week;
        Tally[] days = [.. decomposition.Days.Select(day => decomposition.Sum(day, t => decomposition.Shape[t]))];
        Tally[] ByWeek(Tally[] some) => [.. some.Chunk(week).Select(Tally.Sum)];

        // The deviation of a week's log level, from the median change between weeks, which a shift hardly moves.
        double[] logs = [.. ByWeek(days).Where(each => each.Counted > 0).Select(Log)];
        var deviation = logs.Zip(logs.Skip(1), (a, b) => Math.Abs(a - b)).Median() / MedianDifference;
        double[] changes =
        [
            .. days.Select(
                (_, d) =>
                    d >= reach && d + reach <= days.Length
                        ? Change(ByWeek(days[(d - reach)..(d + reach)]), deviation)
                        : 0
            ),
        ];
        int[] shifts =
        [
            .. Enumerable
                .Range(0, days.Length)
                .Where(d =>
                    changes[d] != 0
                    && d == Enumerable.Range(d - reach, 2 * reach).MaxBy(near => Math.Abs(changes[near]))
                ),
        ];
        return shifts.Select(
            (d, i) =>
                new Flag(
                    FlagKind.LevelShift,
                    new Stretch(
                        decomposition.Days[d].Start,
                        i + 1 < shifts.Length ? decomposition.Days[shifts[i + 1]].Start : decomposition.Series.Length
                    ),
                    FormattableString.Invariant(
                        $"From here the level is about {Math.Exp(changes[d]):0.##} times what it was."
                    )
                )
        );
    }

    /// <summary>The change in the log level at the middle of some weeks if it is a shift, and otherwise 0.</summary>
    private static double Change(Tally[] weeks, double deviation)
    {
        // An empty week is for the test of dead counters.
        if (
            weeks.Any(week =>
                week.Counted == 0 || week.Expected < LeastWeekShare * Tally.Sum(weeks).Expected / weeks.Length
            )
        )
        {
            return 0;
        }

        var (before, after) = (weeks[..Weeks], weeks[Weeks..]);
        var change = Log(Tally.Sum(after)) - Log(Tally.Sum(before));
        var clearance = Math.Max(after.Min(Log) - before.Max(Log), before.Min(Log) - after.Max(Log));
        var error = Math.Sqrt(
            Math.Max(
                (1 / Tally.Sum(before).Counted) + (1 / Tally.Sum(after).Counted),
                2 * deviation * deviation / Weeks
            )
        );
        return
            Math.Abs(change) > Math.Max(Math.Log(LeastFactor), StandardErrors * error)
            && clearance > LeastClearance * Math.Abs(change)
            ? change
            : 0;
    }

    private static double Log(Tally tally) => Math.Log(tally.Counted / tally.Expected);
}
