using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// Recent counts against their expectation, kept apart for each group of slots. It shows where the pattern has moved
/// faster than the profile follows.
/// </summary>
/// <param name="memory">The half-life, in counts of the group.</param>
/// <param name="overallMemory">
/// For groups of days, the half-life in steps of the ratio of all groups. Each group's is taken against that, so that
/// weeks of growth are no pattern.
/// </param>
/// <param name="strength">The events that it takes to move the ratio halfway from 1.</param>
internal sealed class RecentPattern(
    string name,
    double memory,
    int cycle,
    Func<Slot, int> groupOf,
    double strength = 10,
    double? overallMemory = null
)
{
    private readonly double decay = Math.Pow(0.5, 1 / memory);
    private readonly double overallDecay = Math.Pow(0.5, 1 / (overallMemory ?? 1));
    private readonly int[] groups = [.. Enumerable.Range(0, 8 * cycle).Select(i => groupOf(new(i / cycle, i % cycle)))];
    private readonly Tally[] tallies = new Tally[8 * cycle];
    private readonly double[] ratios = [.. Enumerable.Repeat(1.0, 8 * cycle)];
    private Tally overall;
    private double overallRatio = 1;

    /// <summary>A weight below zero on a slow pattern lets a fast one follow a drift.</summary>
    public Signal Signal => new(name, _ => 0.1, Least: -0.5);

    public static RecentPattern[] For(GridInterval interval, int cycle)
    {
        var seasons = interval.HasWeeklySeason ? 3 : 1;
        var slots = new RecentPattern(
            "recent_slot",
            seasons,
            cycle,
            slot => (slot.Day * cycle) + slot.Time,
            overallMemory: seasons * interval.Season
        );
        var kinds = new RecentPattern("recent_kind", 4 * cycle, cycle, slot => slot.Kind, overallMemory: 8 * cycle);
        var part = Math.Max(1, cycle / 6);
        return !interval.HasWeeklySeason ? [slots]
            : !interval.IsSubDaily ? [slots, kinds]
            :
            [
                slots,
                kinds,
                new("recent_time_of_kind", 6, cycle, slot => (slot.Kind * cycle) + slot.Time),
                new("recent_time", 2, cycle, slot => slot.Time, strength: 1),
                new("recent_part_of_day", 3 * part, cycle, slot => slot.Time / part),
            ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Ratio(Slot slot) => ratios[groups[(slot.Day * cycle) + slot.Time]] / overallRatio;

    public void Observe(Slot slot, Tally tally)
    {
        var group = groups[(slot.Day * cycle) + slot.Time];
        tallies[group] = (decay * tallies[group]) + tally;
        ratios[group] = tallies[group].Ratio(1, strength);
        if (overallMemory is not null)
        {
            overall = (overallDecay * overall) + tally;
            overallRatio = overall.Ratio(1, strength);
        }
    }
}
