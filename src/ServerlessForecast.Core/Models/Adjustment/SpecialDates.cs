using MathNet.Numerics;
using NodaTime;

namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>
/// The days that stand out every year, found with no list. Each day of each <see cref="DateRule"/> has a spike-and-slab
/// prior (Mitchell and Beauchamp 1988). The likeliest are taken first, and a date that one explains serves no other.
/// </summary>
internal sealed class SpecialDates
{
    /// <summary>A day that is less likely to be special is ordinary.</summary>
    private const double LeastChance = 0.3;

    /// <summary>With the order in which each was found.</summary>
    private readonly Dictionary<(DateRule Rule, int Key), (int Rank, DayEffect Effect)> found = [];

    public SpecialDates(IReadOnlyList<DayResidual> days)
    {
        if (days.Count == 0 || days[0].Date.PlusYears(1) > days[^1].Date)
        {
            return;
        }

        var candidates = DateRule
            .All.SelectMany(rule =>
                days.GroupBy(day => rule.Key(day.Date))
                    .Where(same => same.Key is not null)
                    .Select(same => Weigh(rule, [.. same]))
            )
            .OfType<Candidate>()
            .ToList();

        // Neighbours that one rule explains together, as a festival's weekend, speak for that rule, up to a point.
        var byDate = candidates.SelectMany(each => each.Days, (each, day) => (each, day.Date))
            .ToDictionary(pair => (pair.each.Rule, pair.Date), pair => Math.Min(pair.each.LogOdds, 10));
        double Beside(Candidate each, int days) => byDate.GetValueOrDefault((each.Rule, each.Days[^1].Date.PlusDays(days)));
        var explained = new HashSet<LocalDate>();
        foreach (var each in candidates.OrderByDescending(each => each.LogOdds + ((Beside(each, -1) + Beside(each, 1)) / 2)))
        {
            if (Weigh(each.Rule, [.. each.Days.Where(day => !explained.Contains(day.Date))]) is { } left)
            {
                var (chance, effect) = (SpecialFunctions.Logistic(left.LogOdds), left.Effect.Predictive());
                var doubt = chance * (1 - chance) * effect.Log * effect.Log;
                found[(each.Rule, each.Rule.Key(left.Days[0].Date)!.Value)] = (
                    found.Count,
                    new DayEffect(chance * effect.Log, (chance * effect.Variance) + doubt, chance * effect.Replaced)
                );
                explained.UnionWith(left.Days.Select(day => day.Date));
            }
        }
    }

    /// <summary>Null on an ordinary day.</summary>
    public DayEffect? On(LocalDate date)
    {
        (int Rank, DayEffect? Effect) best = (int.MaxValue, null);
        foreach (var rule in found.Count == 0 ? [] : DateRule.All)
        {
            if (rule.Key(date) is { } key && found.TryGetValue((rule, key), out var own) && own.Rank < best.Rank)
            {
                best = own;
            }
        }

        return best.Effect;
    }

    /// <summary>Null if the days are not likely to be special. One day alone may have been a single event.</summary>
    private static Candidate? Weigh(DateRule rule, DayResidual[] days)
    {
        if (days.Length < 2 || Math.Pow(days.Sum(day => day.Log), 2) < 2 * days.Sum(day => day.Variance))
        {
            return null;
        }

        var effect = DayEffect.Estimate(days, rule.ReplacesWeekday ? 1 : 0);
        var logOdds = effect.Evidence(days) + Math.Log(rule.PriorOdds);
        return SpecialFunctions.Logistic(logOdds) < LeastChance ? null : new Candidate(rule, days, effect, logOdds);
    }

    private sealed record Candidate(DateRule Rule, DayResidual[] Days, DayEffect Effect, double LogOdds);
}
