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

    /// <summary>Past these log odds an adjacent day is certain, and lends no more support.</summary>
    private const double MostSupport = 10;

    private readonly Dictionary<(DateRule Rule, int Key), Finding> found = [];

    public SpecialDates(IReadOnlyList<DayResidual> days)
    {
        if (days.Count == 0 || days[0].Date.PlusYears(1) > days[^1].Date)
        {
            return;
        }

        Candidate[] candidates =
        [
            .. from rule in DateRule.All
            from same in days.GroupBy(day => rule.Key(day.Date))
            let candidate = same.Key is { } key ? Weigh(rule, key, [.. same]) : null
            where candidate is not null
            select candidate,
        ];
        var explained = new HashSet<LocalDate>();
        foreach (var each in Ranked(candidates))
        {
            DayResidual[] left = [.. each.Days.Where(day => !explained.Contains(day.Date))];

            // Several rules may pick the same days: until a month has five Mondays, its fourth is its last.
            Candidate[] twins =
            [
                .. candidates
                    .Where(other =>
                        left.Length > 1
                        && other.Rule.PriorOdds == each.Rule.PriorOdds
                        && other.Days.SequenceEqual(each.Days)
                    )
                    .Select(other => Weigh(other.Rule, other.Key, left))
                    .OfType<Candidate>(),
            ];
            if (twins.Length > 0)
            {
                var finding = new Finding(found.Count, twins);
                Array.ForEach(twins, twin => found.TryAdd((twin.Rule, twin.Key), finding));
                explained.UnionWith(left.Select(day => day.Date));
            }
        }
    }

    /// <summary>Null on an ordinary day.</summary>
    public DayEffect? On(LocalDate date)
    {
        Finding? best = null;
        foreach (var rule in found.Count == 0 ? [] : DateRule.All)
        {
            if (rule.Key(date) is { } key && found.TryGetValue((rule, key), out var own) && !(best?.Rank < own.Rank))
            {
                best = own;
            }
        }

        return best?.On(date);
    }

    /// <summary>Adjacent days that one rule explains together, as a festival's weekend, speak for that rule.</summary>
    private static IEnumerable<Candidate> Ranked(Candidate[] candidates)
    {
        var support = candidates
            .SelectMany(each => each.Days, (each, day) => (Key: (each.Rule, day.Date), each.LogOdds))
            .ToDictionary(each => each.Key, each => Math.Min(each.LogOdds, MostSupport));
        double Beside(Candidate each, int days) =>
            support.GetValueOrDefault((each.Rule, each.Days[^1].Date.PlusDays(days)));
        return candidates.OrderByDescending(each => each.LogOdds + ((Beside(each, -1) + Beside(each, 1)) / 2));
    }

    /// <summary>Null if the days are not likely to be special. One day alone may have been a single event.</summary>
    private static Candidate? Weigh(DateRule rule, int key, DayResidual[] days)
    {
        // Days whose sum is within its own noise cannot pass, which spares most of the work.
        if (days.Length < 2 || Math.Pow(days.Sum(day => day.Log), 2) < 2 * days.Sum(day => day.Variance))
        {
            return null;
        }

        var effect = DayEffect.Estimate(days, rule.ReplacesWeekday ? 1 : 0);
        var logOdds = effect.LogBayesFactor(days) + Math.Log(rule.PriorOdds);
        return SpecialFunctions.Logistic(logOdds) < LeastChance
            ? null
            : new Candidate(rule, key, days, effect, logOdds);
    }

    private sealed record Candidate(DateRule Rule, int Key, DayResidual[] Days, DayEffect Effect, double LogOdds);

    /// <param name="Rank">The order in which it was found.</param>
    /// <param name="Twins">The rules that pick its days, which share its chance by their odds.</param>
    private sealed record Finding(int Rank, Candidate[] Twins)
    {
        public DayEffect On(LocalDate date)
        {
            var best = Twins.MaxBy(twin => twin.LogOdds)!;
            double Odds(Candidate twin) => Math.Exp(twin.LogOdds - best.LogOdds);
            double Mean(Func<Candidate, double> of) => Twins.Sum(twin => Odds(twin) * of(twin)) / Twins.Sum(Odds);
            return new DayEffect(
                Mean(twin => twin.Effect.Log),
                best.Effect.Variance,
                Mean(twin => twin.Effect.Replaced)
            )
                .Predictive()
                .WithChance(
                    SpecialFunctions.Logistic(best.LogOdds) * Mean(twin => twin.Rule.Key(date) == twin.Key ? 1 : 0)
                );
        }
    }
}
