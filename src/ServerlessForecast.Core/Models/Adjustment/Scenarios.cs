namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>A factor that the level may have on some day.</summary>
internal readonly record struct Scenario(double Factor, double Chance);

/// <summary>
/// What may become of the level: an intervention may go on or end, and a shift of earlier years may recur.
/// </summary>
internal sealed class Scenarios
{
    /// <summary>The earlier years whose shifts may recur. Three let a majority outvote one odd year.</summary>
    private const int MostYears = 3;

    /// <summary>A scenario with less chance than this is left out.</summary>
    private const double Negligible = 0.01;

    /// <summary>
    /// The odds that a run stays grow as this power of its age: 16 to 1 at twice the age of even odds.
    /// </summary>
    private const double OddsPower = 4;

    private readonly IReadOnlyList<Intervention> past;
    private readonly InterventionScales scales;
    private readonly Intervention? latest;
    private readonly int today;

    /// <summary>
    /// For each earlier year, the day and factor of each shift that would follow if this year went alike.
    /// </summary>
    private readonly (int Day, double Factor)[][] years;

    /// <param name="areDays">Whether the steps are days. The season of a longer step holds the year already.</param>
    public Scenarios(InterventionSearch search, InterventionScales scales, bool areDays)
    {
        (past, this.scales, today) = (search.Found, scales, search.Span.End);
        latest = past.LastOrDefault(each => each.IsOngoing || each.Kind == InterventionKind.Shift);
        var seen = areDays ? Math.Min(MostYears, search.Span.Length / Intervention.DaysIn(1)) : 0;

        // One year shows what can happen, and gives it even odds against a year with no shift.
        (int, double)[] none = [];
        var courses = Enumerable.Range(1, seen).Select(back => Course(back, seen, search.Level));
        years = [.. seen > 1 ? courses : courses.Append(none)];
    }

    private IEnumerable<Intervention> Shifts => past.Where(each => each.Kind == InterventionKind.Shift);

    /// <summary>The factors on the level at the end of the history. Their chances sum to 1.</summary>
    public Scenario[] On(int day)
    {
        if (day < today)
        {
            return [new(1, 1)];
        }

        var survival = SurvivalProbability(day);
        Scenario[] outcomes =
            latest is null ? [new(1, 1)]
            : latest.Kind == InterventionKind.Shift ? [new(1, survival), new(1 / latest.Factor, 1 - survival)]
            : [new(latest.Factor, survival), new(1, 1 - survival)];
        outcomes = Array.FindAll(outcomes, each => each.Chance >= Negligible);
        var total = outcomes.Sum(each => each.Chance);
        var all =
            from outcome in outcomes
            from course in years
            let factor = course.Where(shift => shift.Day <= day).Aggregate(1.0, (sum, shift) => sum * shift.Factor)
            group outcome.Chance / total / years.Length by outcome.Factor * factor;
        return [.. all.Select(same => new Scenario(same.Key, same.Sum()))];
    }

    /// <summary>A shift is followed if most years had it, and the level now stands where it started from.</summary>
    private (int Day, double Factor)[] Course(int back, int seen, double level)
    {
        var course = new List<(int, double)>();
        foreach (var shift in Shifts)
        {
            var day = shift.Days.Start + Intervention.DaysIn(back);
            var recurs =
                2 * Enumerable.Range(1, seen).Count(other => Shifts.Any(alike => alike.Repeats(shift, back - other)))
                > seen;
            if (day - today + Intervention.MostDaysOff is >= 0 and < 365 && recurs && shift.StartsFrom(level))
            {
                course.Add((day, shift.Factor));
                level *= shift.Factor;
            }
        }

        return [.. course];
    }

    /// <summary>
    /// The share of the site's earlier interventions of this age that went on so long, with one more that follows a
    /// prior: the older an intervention, the likelier it is to stay, and if it does not, it has about its age to go.
    /// </summary>
    private double SurvivalProbability(int day)
    {
        if (latest is null)
        {
            return 0;
        }

        if (latest.IsExpected)
        {
            return 1;
        }

        var (age, ahead) = ((double)today - latest.Days.Start, day + 1 - today);
        var stays = 1 / (1 + Math.Pow(scales.EvenOdds / age, OddsPower));
        var prior = age <= scales.LongestEvent ? 0 : stays + ((1 - stays) * Math.Exp(-ahead / age));
        int[] lengths =
        [
            .. from other in past
            where other != latest && other.IsRise == latest.IsRise && other.Days.Start > 0
            where other.Kind == InterventionKind.Closure == (latest.Kind == InterventionKind.Closure)
            let length = other.Kind == InterventionKind.Shift ? Duration(other) : other.Days.Length
            where length >= age
            select length,
        ];
        return (lengths.Count(length => length >= age + ahead) + prior) / (lengths.Length + 1);
    }

    /// <summary>Until the next shift the other way, if there was one.</summary>
    private int Duration(Intervention shift) =>
        Shifts.FirstOrDefault(next => next.Days.Start > shift.Days.Start && next.IsRise != shift.IsRise)?.Days.Start
            - shift.Days.Start
        ?? int.MaxValue;
}
