using ServerlessForecast.Core.Decomposition;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Totals;

/// <summary>
/// The errors that an outage's fill would have made in the counted weeks around it, helped by just those donors that
/// were counting during the outage. Sites that are out together get little help, and err together; sites whose donors
/// went on counting are left with errors of their own.
/// </summary>
/// <param name="Days">The outage's dates, each with the deviation of its fill as its loading.</param>
/// <param name="FirstWeek">The number of the week of the first score.</param>
/// <param name="Scores">Each week's error in deviations; NaN if it was not counted.</param>
/// <param name="Loading">The part of a score's deviation that other sites can share.</param>
internal sealed record PlaceboErrors(Exposure[] Days, int FirstWeek, float[] Scores, double Loading)
{
    /// <summary>The weeks on either side of an outage that speak for it.</summary>
    public const int Reach = 52;

    /// <summary>A longer outage is cut into parts, so that its weeks stay within reach.</summary>
    private const int MostDays = 91;

    /// <summary>Fewer give no standard deviation to scale the errors by.</summary>
    private const int LeastWeeks = 3;

    /// <summary>In days. Residuals are taken from a level that is slow enough to leave those of whole weeks.</summary>
    private const double LevelHalfLife = 28;

    /// <summary>A donor's correlation must be this many standard errors, as in the fill.</summary>
    private const double LeastZScore = 3.5;

    /// <summary>In steps of a longer grid, so that a step is not its own level.</summary>
    private const double LeastHalfLife = 2;

    /// <summary>In events: shrinks a day towards its level, so that counting noise is no residual.</summary>
    private const double DayStrength = 4;

    /// <summary>Keeps the weight of a perfectly correlated donor finite.</summary>
    private const double JustAboveOne = 1.01;

    /// <param name="own">The site's own tallies, by step.</param>
    public static IEnumerable<PlaceboErrors> Of(FilledSeries filled, FilledDay[] days, Tally[] own)
    {
        var (series, residuals) = (filled.Series, Residuals(own, days));
        var donors = (
            from tallies in filled.Options.Method.DonorsOf(series)
            let theirs = Residuals(tallies, days)
            let weight = Weight(residuals, theirs)
            where weight > 0
            select (Tallies: tallies, Residuals: theirs, Weight: weight)
        ).ToList();
        bool Helps(Tally[] donor, FilledDay day) =>
            day.Sum.Steps.Steps()
                .Where(t => series.StateAt(t) == StepState.Outage)
                .Sum(t => donor[t].Expected > 0 ? 1 : -1) > 0;
        int[] HelpersOn(FilledDay day) =>
            [.. Enumerable.Range(0, donors.Count).Where(i => Helps(donors[i].Tallies, day))];
        var countedWeeks = days.Where((_, d) => !double.IsNaN(residuals[d])).DistinctBy(day => day.Week).Count();
        var loading = countedWeeks > 0 ? Equicorrelation.Loading(1, series.Counted / series.Unit / countedWeeks) : 0;
        PlaceboErrors Rehearse(FilledDay[] outage)
        {
            var weeks = new Stretch(outage[0].Week - Reach, outage[^1].Week + Reach + 1);
            var helpers = Array.ConvertAll(HelpersOn(outage[0]), i => (donors[i].Residuals, donors[i].Weight));
            var dates =
                from day in outage
                from date in day.Dates.Steps()
                select new Exposure(date, (float)day.Sum.Total!.Value.StandardError / day.Dates.Length);
            return new([.. dates], weeks.Start, WeeklyScores(days, weeks, residuals, helpers), loading);
        }

        return days.Where(day => day.IsUncertain)
            .GroupBy(day => (day.Dates.Start / MostDays, string.Join(' ', HelpersOn(day))))
            .Select(outage => Rehearse([.. outage]));
    }

    public static PlaceboErrors Read(BinaryReader reader) =>
        new(reader.ReadArray<Exposure>(), reader.ReadInt32(), reader.ReadArray<float>(), reader.ReadDouble());

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<Exposure>(Days);
        writer.Write(FirstWeek);
        writer.WriteArray<float>(Scores);
        writer.Write(Loading);
    }

    /// <summary>Each day's count against the level around it, as a share; NaN if little of the day was seen.</summary>
    private static double[] Residuals(Tally[] tallies, FilledDay[] days)
    {
        var byDay = Array.ConvertAll(days, day =>
            day.Sum.Steps.Steps().Aggregate(default(Tally), (sum, t) => sum + tallies[t])
        );
        var seen = Array.ConvertAll(days, day => day.Sum.Steps.Steps().Count(t => tallies[t].Expected > 0));
        var usual = seen.Where(steps => steps > 0).DefaultIfEmpty(1).Average();
        var levels = Smoothing.Ratios(byDay, Math.Max(LeastHalfLife, LevelHalfLife / days[0].Dates.Length), null, 1);
        return
        [
            .. byDay.Select(
                (day, d) => 2 * seen[d] >= usual ? (day.Ratio(levels[d], DayStrength) / levels[d]) - 1 : double.NaN
            ),
        ];
    }

    /// <summary>That of a one-factor model, in which a donor's noise is what the correlation leaves.</summary>
    private static double Weight(double[] own, double[] donor)
    {
        var pairs = own.Zip(donor).Where(pair => !double.IsNaN(pair.First + pair.Second)).ToList();
        var correlation =
            pairs.Sum(pair => pair.First * pair.Second)
            / Math.Sqrt(pairs.Sum(pair => pair.First * pair.First) * pairs.Sum(pair => pair.Second * pair.Second));
        return correlation * Math.Sqrt(pairs.Count) > LeastZScore
            ? correlation * correlation / (JustAboveOne - (correlation * correlation))
            : 0;
    }

    private static float[] WeeklyScores(
        FilledDay[] days,
        Stretch weeks,
        double[] own,
        (double[] Residuals, double Weight)[] helpers
    )
    {
        var counted = new List<(int Week, double Own, double Help)>();
        for (var d = 0; d < days.Length; d++)
        {
            if (days[d].Week >= weeks.Start && days[d].Week < weeks.End && !double.IsNaN(own[d]))
            {
                var help = default(Tally);
                foreach (var (residuals, weight) in helpers)
                {
                    help += double.IsNaN(residuals[d]) ? default : weight * new Tally(residuals[d], 1);
                }

                if (helpers.Length == 0 || help.Expected > 0)
                {
                    counted.Add((days[d].Week, own[d], helpers.Length == 0 ? 0 : help.Counted / help.Expected));
                }
            }
        }

        var squares = counted.Sum(day => day.Help * day.Help);
        var slope = squares > 0 ? counted.Sum(day => day.Own * day.Help) / squares : 0;
        var errors = counted
            .GroupBy(day => day.Week, day => day.Own - (slope * day.Help))
            .ToDictionary(week => week.Key, week => week.Sum() / Math.Sqrt(week.Count()));
        var deviation = errors.Count < LeastWeeks ? 0 : Math.Sqrt(errors.Values.Average(error => error * error));
        return deviation > 0
            ? [.. weeks.Steps().Select(week => (float)(errors.GetValueOrDefault(week, double.NaN) / deviation))]
            : [];
    }
}
