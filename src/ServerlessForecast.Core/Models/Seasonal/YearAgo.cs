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
    private const int MostYears = 5;

    private readonly int[] reaches =
    [
        (int)(10 * interval.StepsPerDay),
        (int)(2.5 * interval.StepsPerDay),
        (int)(interval.StepsPerDay / 2),
    ];
    private readonly Tally[] before = new Tally[length + 1];
    private readonly double[] levels = new double[length];
    private int filled;

    public IEnumerable<Signal> Signals =>
        [
            new("year_ago_weeks", lead => 0.2 + (0.6 * lead / (lead + (14 * interval.StepsPerDay)))) { Distant = 1 },
            new("year_ago_5_days", _ => 0.5),
            new("year_ago_day", _ => 0.15),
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

            // A level that young is not settled yet.
            if (origin - back >= 14 * interval.StepsPerDay && levels[origin - back] is > 0 and var level)
            {
                wide += Around(target - back, reaches[0], level);
                middle += Around(target - back, reaches[1], level);
                narrow += Around(target - back, reaches[2], level);
            }
        }

        ratios[0] = wide.Ratio(1, 10);
        var days = middle.Ratio(ratios[0], 10);
        (ratios[1], ratios[2]) = (days / ratios[0], narrow.Ratio(days, 10) / days);
    }

    private Tally Around(int centre, int reach, double level)
    {
        var sum =
            before[Math.Clamp(centre + reach + 1, 0, filled)] + (-1 * before[Math.Clamp(centre - reach, 0, filled)]);
        return new Tally(Math.Max(0, sum.Counted), Math.Max(0, sum.Expected) * level);
    }
}
