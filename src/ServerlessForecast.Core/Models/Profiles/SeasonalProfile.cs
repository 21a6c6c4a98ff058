using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Profiles;

/// <summary>A slot's share of the level, estimated from ever narrower sets of days.</summary>
internal readonly record struct ProfileValue(double AllDays, double Kind, double Own);

/// <summary>
/// The running estimate of each slot's counts relative to the level. By hierarchical shrinkage, a slot is pulled
/// towards that time on its kind of day, that towards the same time on all days, and that towards the neighbouring
/// times.
/// </summary>
internal sealed class SeasonalProfile(SeasonalScales scales)
{
    // Prior strengths: how many events it takes to move each estimate halfway from its parent.
    private const double TimeStrength = 1;
    private const double KindStrength = 3;
    private const double DayStrength = 30;
    private const double SlotStrength = 20;

    /// <summary>Half an event, which only keeps a time that is always empty above zero.</summary>
    private const double LeastStrength = 0.5;

    /// <summary>The neighbouring times are those within half an hour, or else the next step.</summary>
    private const int HalfHoursPerDay = 48;

    private readonly int cycle = scales.Cycle;
    private readonly int reach = Math.Max(1, scales.Cycle / HalfHoursPerDay);
    private readonly double decay = Math.Pow(0.5, scales.Cycle / scales.ProfileHalfLife);
    private readonly Tally[] nearby = new Tally[scales.Cycle];
    private readonly Tally[] allDays = new Tally[scales.Cycle];
    private readonly Tally[] byKind = new Tally[2 * scales.Cycle];
    private readonly Tally[] bySlot = new Tally[8 * scales.Cycle];
    private readonly Tally[] byDay = new Tally[8];
    private int observed;

    public ProfileValue At(Slot slot)
    {
        if (scales.IsYearly)
        {
            // A year has no kinds of day, and a month is seen so seldom that it needs as much evidence as a slot.
            var month = allDays[slot.Time].Ratio(nearby[slot.Time].Ratio(1, SlotStrength), SlotStrength);
            return new ProfileValue(month, month, month);
        }

        var all = allDays[slot.Time].Ratio(nearby[slot.Time].Ratio(1, LeastStrength), TimeStrength * reach * reach);
        var kind = byKind[(slot.Kind * cycle) + slot.Time].Ratio(all, KindStrength * reach);
        if (slot.Day == Slot.Holiday)
        {
            kind += CalendarEffects.WorkedShare * (byKind[slot.Time].Ratio(all, KindStrength * reach) - kind);
        }

        var own = bySlot[(slot.Day * cycle) + slot.Time]
            .Ratio(kind * byDay[slot.Day].Ratio(1, DayStrength), SlotStrength);
        return new ProfileValue(all, kind, own);
    }

    /// <param name="tally">The count and the level, both times the count's quasi-likelihood weight.</param>
    /// <param name="kind">The slot's value for its kind of day before this count.</param>
    public void Observe(Slot slot, Tally tally, double kind)
    {
        bySlot[(slot.Day * cycle) + slot.Time] += tally;
        byDay[slot.Day] += tally with { Expected = tally.Expected * kind };
        if (slot.Day != Slot.Holiday)
        {
            byKind[(slot.Kind * cycle) + slot.Time] += tally;
            allDays[slot.Time] += tally;
            for (var shift = -reach; shift <= reach; shift++)
            {
                var time = slot.Time + shift;
                nearby[
                    time < 0 ? time + cycle
                    : time >= cycle ? time - cycle
                    : time
                ] += tally;
            }
        }

        // Memory fades with what is observed and not with time, so an outage forgets nothing. Holidays never fade.
        if (++observed % cycle == 0)
        {
            // Left alone, the profile would take up part of every change in the level. So it is kept at a mean of 1.
            var size = allDays.Average(tally => tally.Ratio(1, LeastStrength));
            Age(nearby, decay, size);
            Age(allDays, decay, size);
            Age(byKind, decay, size);
            Age(bySlot.AsSpan(0, Slot.Holiday * cycle), decay, size);
            Age(bySlot.AsSpan(Slot.Holiday * cycle), 1, size);
            Age(byDay.AsSpan(0, Slot.Holiday), decay, 1);
        }
    }

    private static void Age(Span<Tally> tallies, double fade, double size)
    {
        foreach (ref var tally in tallies)
        {
            tally = new Tally(fade * tally.Counted, fade * size * tally.Expected);
        }
    }
}
