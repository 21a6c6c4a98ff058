using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// Recent counts against their expectation, kept apart for each group of slots. It shows where the pattern has moved
/// faster than the profile follows.
/// </summary>
/// <param name="halfLife">In counts of the group.</param>
/// <param name="overallHalfLife">
/// For groups of days, the half-life in steps of the ratio of all groups. Each group's is taken against that, so that
/// weeks of growth are no pattern.
/// </param>
/// <param name="strength">The shrinkage: the events that it takes to move the ratio halfway from 1.</param>
internal sealed class RecentPattern(
    string name,
    double halfLife,
    int cycle,
    Func<Slot, int> groupOf,
    double strength = RecentPattern.UsualStrength,
    double? overallHalfLife = null
)
{
    /// <summary>In events, so that one party makes no pattern.</summary>
    private const double UsualStrength = 10;

    /// <summary>Small, so that a pattern moves a forecast little until the replay shows that it helps.</summary>
    private const double PriorWeight = 0.1;

    /// <summary>A weight below zero on a slow pattern lets a fast one follow a drift.</summary>
    private const double LeastWeight = -0.5;

    // Half-lives. A wider group is seen more often, and so can forget sooner. Days are those of the group.
    private const int SlotHalfLifeWeeks = 3;
    private const int KindHalfLifeDays = 4;
    private const int AllKindsHalfLifeDays = 8;
    private const int TimeOfKindHalfLifeDays = 6;
    private const int PartHalfLifeDays = 3;
    private const int TimeHalfLifeDays = 2;

    /// <summary>Parts of four hours, such as a morning's peak.</summary>
    private const int PartsOfDay = 6;

    private readonly double decay = Math.Pow(0.5, 1 / halfLife);
    private readonly double overallDecay = Math.Pow(0.5, 1 / (overallHalfLife ?? 1));
    private readonly int[] groups = [.. Enumerable.Range(0, 8 * cycle).Select(i => groupOf(new(i / cycle, i % cycle)))];
    private readonly Tally[] tallies = new Tally[8 * cycle];
    private readonly double[] ratios = [.. Enumerable.Repeat(1.0, 8 * cycle)];
    private Tally overall;
    private double overallRatio = 1;

    public Signal Signal => new(name, _ => PriorWeight, Least: LeastWeight);

    /// <summary>The quickest pattern is shrunk by one event only, since it holds so few counts.</summary>
    public static RecentPattern[] For(GridInterval interval, int cycle)
    {
        var seasons = interval.HasWeeklySeason ? SlotHalfLifeWeeks : 1;
        var slots = new RecentPattern(
            "recent_slot",
            seasons,
            cycle,
            slot => (slot.Day * cycle) + slot.Time,
            overallHalfLife: seasons * interval.Season
        );
        var kinds = new RecentPattern(
            "recent_kind",
            KindHalfLifeDays * cycle,
            cycle,
            slot => slot.Kind,
            overallHalfLife: AllKindsHalfLifeDays * cycle
        );
        var part = Math.Max(1, cycle / PartsOfDay);
        return !interval.HasWeeklySeason ? [slots]
            : !interval.IsSubDaily ? [slots, kinds]
            :
            [
                slots,
                kinds,
                new("recent_time_of_kind", TimeOfKindHalfLifeDays, cycle, slot => (slot.Kind * cycle) + slot.Time),
                new("recent_time", TimeHalfLifeDays, cycle, slot => slot.Time, strength: 1),
                new("recent_part_of_day", PartHalfLifeDays * part, cycle, slot => slot.Time / part),
            ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Ratio(Slot slot) => ratios[groups[(slot.Day * cycle) + slot.Time]] / overallRatio;

    public void Observe(Slot slot, Tally tally)
    {
        var group = groups[(slot.Day * cycle) + slot.Time];
        tallies[group] = (decay * tallies[group]) + tally;
        ratios[group] = tallies[group].Ratio(1, strength);
        if (overallHalfLife is not null)
        {
            overall = (overallDecay * overall) + tally;
            overallRatio = overall.Ratio(1, strength);
        }
    }
}
