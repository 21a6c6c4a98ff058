using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>
/// An analogue ensemble of what unknown covariates may have been, or may be: those of other days near the same date, in
/// any year. All come from the same day, so that a wet one is also dull and cool.
/// </summary>
/// <param name="used">The covariates that matter.</param>
/// <param name="history">The steps that they are taken from, so that they do not depend on the horizon.</param>
internal sealed class Analogues(CovariateValues values, int[] used, int history)
{
    /// <summary>
    /// A station may report only by day, so an analogue need only be nearly as full as the fullest day.
    /// </summary>
    private const double LeastFullness = 0.9;

    /// <summary>
    /// Days are taken from so many times their number, so that one stormy week is not all that is usual.
    /// </summary>
    private const int Thinning = 2;

    // Each member costs one evaluation of the curves, and fewer than three show no spread.
    private const int MostMembers = 20;
    private const int LeastMembers = 3;

    private readonly int pool = values.Days.Count(day => day.End <= history);
    private readonly Dictionary<int, int> fullest = [];
    private readonly Dictionary<int, int[]> byDay = [];
    private readonly Dictionary<int, Persistence> byCovariate = [];

    /// <summary>
    /// How many make a fair sample: 20 days, or from each year three weeks, one month or one quarter.
    /// </summary>
    public int Count =>
        values.Interval.HasWeeklySeason
            ? MostMembers
            : Math.Clamp(
                pool / values.Interval.Season * (values.Interval.Months > 0 ? 1 : 3),
                LeastMembers,
                MostMembers
            );

    public bool IsKnown(int day) => Array.TrueForAll(used, covariate => values.Unknown(covariate, day) == 0);

    /// <summary>Some days, with what is unknown taken from one of each day's analogues.</summary>
    /// <param name="member">Which, from 0 up to <paramref name="members"/>.</param>
    public CovariateValues Completed(Stretch days, int member, int members)
    {
        var (slice, first) = (values.Slice(days), values.Days[days.Start].Start);
        foreach (
            var covariate in used.Where(covariate => !days.Steps().All(day => values.Unknown(covariate, day) == 0))
        )
        {
            var (column, persistence) = (values.Columns[covariate], PersistenceOf(covariate));
            var last = column.AsSpan(0, first).LastIndexOfAnyExcept(double.NaN);
            foreach (var day in days.Steps())
            {
                var (steps, others) = (values.Days[day], Of(day));
                var shift = others.Length == 0 ? 0 : values.Days[others[member % others.Length]].Start - steps.Start;
                foreach (var t in steps.Steps())
                {
                    if (double.IsNaN(column[t]))
                    {
                        slice.Columns[covariate][t - first] = persistence.Continue(
                            last,
                            t,
                            shift,
                            (member + 0.5) / members
                        );
                    }
                    else
                    {
                        last = t;
                    }
                }
            }
        }

        return slice;
    }

    private Persistence PersistenceOf(int covariate) =>
        byCovariate.TryGetValue(covariate, out var known)
            ? known
            : byCovariate[covariate] = new(values, covariate, history);

    private bool IsFull(int covariate, int day)
    {
        int Known(int day) => values.Days[day].Length - values.Unknown(covariate, day);
        if (!fullest.TryGetValue(covariate, out var most))
        {
            fullest[covariate] = most = Enumerable.Range(0, pool).Max(Known);
        }

        return Known(day) > 0 && Known(day) >= LeastFullness * most;
    }

    /// <summary>The days on which all that this day lacks is known, the nearest in the year first.</summary>
    private int[] Of(int day)
    {
        if (byDay.TryGetValue(day, out var known))
        {
            return known;
        }

        var lacking = Array.FindAll(used, covariate => values.Unknown(covariate, day) > 0);
        var year = values.Interval.HasWeeklySeason ? 365.25 : values.Interval.StepsPerYear;
        var years = (int)(values.Days.Length / year) + 1;
        var others =
            from distance in Enumerable.Range(0, (int)(year / 2) + 1)
            from apart in Enumerable.Range(-years, (2 * years) + 1).OrderBy(Math.Abs)
            from side in (int[])[-1, 1]
            let other = day + (int)Math.Round(apart * year) + (side * distance)
            where other >= 0 && other < pool
            where Array.TrueForAll(lacking, covariate => IsFull(covariate, other))
            select other;
        int[] near =
            lacking.Length == 0
                ? []
                : [.. others.Distinct().Take(Count * (values.Interval.HasWeeklySeason ? Thinning : 1))];
        var kept = Math.Min(Count, near.Length);
        return byDay[day] = [.. Enumerable.Range(0, kept).Select(i => near[i * near.Length / kept])];
    }
}
