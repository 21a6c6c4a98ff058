using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// The annual cycle: by how much the counts around a date in earlier years differed from the level as it stood the
/// same lead time before. A wide window catches the seasons, a middling one the run-up to Christmas, and a narrow one
/// single days.
/// </summary>
internal sealed class YearAgo(GridInterval interval, int length)
{
    /// <summary>Older years add cost, and say little of this one.</summary>
    private const int MostYears = 5;

    // The days on each side of a date: three weeks in all for the season, and five days for a run-up.
    private const double WideReachDays = 10;
    private const double MiddleReachDays = 2.5;

    // Prior weights. The wide window's grows with the lead, as today's level goes stale, and has made half its gain at
    // this many days. Narrower windows are noisier.
    private const double WidePriorAtOnce = 0.2;
    private const double WidePriorGain = 0.6;
    private const double HalfGainDays = 14;
    private const double MiddlePrior = 0.5;
    private const double NarrowPrior = 0.15;

    /// <summary>A younger level is not settled yet.</summary>
    private const double BurnInDays = 14;

    /// <summary>In events: shrinks each window's ratio towards the next wider one's.</summary>
    private const double Strength = 10;

    private readonly int[] reaches =
    [
        (int)(WideReachDays * interval.StepsPerDay),
        (int)(MiddleReachDays * interval.StepsPerDay),
        (int)(interval.StepsPerDay / 2),
    ];
    private readonly Tally[] before = new Tally[length + 1];
    private readonly double[] levels = new double[length];
    private int filled;

    public IEnumerable<Signal> Signals =>
        [
            new("year_ago_weeks", lead =>
                WidePriorAtOnce + (WidePriorGain * lead / (lead + (HalfGainDays * interval.StepsPerDay)))
            )
            {
                Distant = 1,
            },
            new("year_ago_5_days", _ => MiddlePrior),
            new("year_ago_day", _ => NarrowPrior),
        ];

    public void Observe(int step, Tally tally, double level)
    {
        // Steps without a count add nothing to the running totals. The level holds for a week, and is then unknown: 0.
        for (var last = filled - 1; filled <= step; filled++)
        {
            before[filled + 1] = before[filled];
            levels[filled] = last >= 0 && filled - last <= interval.Season ? levels[last] : 0;
        }

        before[step + 1] += tally;
        levels[step] = level;
    }

    public void Describe(int origin, int target, Span<double> ratios)
    {
        Tally wide = default,
            middle = default,
            narrow = default;
        for (var years = 1; years <= MostYears; years++)
        {
            var back = (int)(Math.Round(365.25 * years) * interval.StepsPerDay);

            if (origin - back >= BurnInDays * interval.StepsPerDay && levels[origin - back] is > 0 and var level)
            {
                wide += Around(target - back, reaches[0], level);
                middle += Around(target - back, reaches[1], level);
                narrow += Around(target - back, reaches[2], level);
            }
        }

        ratios[0] = wide.Ratio(1, Strength);
        var days = middle.Ratio(ratios[0], Strength);
        (ratios[1], ratios[2]) = (days / ratios[0], narrow.Ratio(days, Strength) / days);
    }

    private Tally Around(int centre, int reach, double level)
    {
        var sum =
            before[Math.Clamp(centre + reach + 1, 0, filled)] + (-1 * before[Math.Clamp(centre - reach, 0, filled)]);
        return new Tally(Math.Max(0, sum.Counted), Math.Max(0, sum.Expected) * level);
    }
}
