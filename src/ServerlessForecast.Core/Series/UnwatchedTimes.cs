namespace ServerlessForecast.Core.Series;

/// <summary>
/// Finds times of the day or week that have no count, cycle after cycle, while the site counts at other times. They
/// may change with the season, as the hours of a camera that needs daylight do.
/// </summary>
/// <remarks>The constants are judgements, not fitted to data.</remarks>
internal static class UnwatchedTimes
{
    /// <summary>The fewest cycles that make a time unwatched, if it was never counted at all.</summary>
    private const int LeastCycles = 4;

    // A time that was counted before or after needs longer: anything shorter is as likely a fault, and can be filled.
    private const int LeastDays = 28;
    private const int LeastWeeks = 13;

    /// <summary>
    /// How unlikely the absence must be, if counts were missing at random as often as at other times.
    /// </summary>
    private const double Significance = 1e-4;

    /// <summary>Keeps the share that was counted below certainty.</summary>
    private const double PseudoCycles = 0.25;

    public static List<Recurrence> Mark(Schedule schedule)
    {
        var found = new List<Recurrence>();
        var hasAbsences = schedule.Counts.AsSpan(schedule.Span.Start, schedule.Span.Length).Contains(double.NaN);
        foreach (var cycle in hasAbsences ? Cycle.Of(schedule.Series.Grid.Interval) : [])
        {
            if (Absences(schedule, cycle) is { Count: > 0 } absences)
            {
                var isAlways = absences.All(place => place.First().Length == schedule.Counts.Length);
                var when =
                    cycle.Describe(Mark(schedule, cycle, absences))
                    + (isAlways ? "" : " (not all of that on every date)");
                found.Add(new Recurrence(StepState.Unwatched, when, false));
            }
        }

        return found;
    }

    /// <returns>
    /// For each place of the cycle, whether it was marked; null if none of its steps was left to mark.
    /// </returns>
    private static bool?[] Mark(Schedule schedule, Cycle cycle, ILookup<int, Stretch> absences)
    {
        var calendar = schedule.Series.Calendar.Span;
        var isMarked = new bool?[cycle.Steps];
        Stretch[][] byPlace = [.. Enumerable.Range(0, cycle.Steps).Select(place => absences[place].ToArray())];
        for (var t = 0; t < calendar.Length; t++)
        {
            var place = calendar[t].Position % cycle.Steps;
            isMarked[place] ??= schedule.ChanceOpen(t) > 0 ? false : null;
            foreach (var absence in byPlace[place])
            {
                if (schedule.States[t] == StepState.Outage && absence.Start <= t && t < absence.End)
                {
                    schedule.Unwatch(t);
                    isMarked[place] = true;
                }
            }
        }

        return isMarked;
    }

    /// <summary>For each place of the cycle, the stretches in which it is unwatched.</summary>
    private static ILookup<int, Stretch> Absences(Schedule schedule, Cycle cycle)
    {
        var calendar = schedule.Series.Calendar.Span;
        var (span, counts, places) = (schedule.Span, schedule.Counts, cycle.Places());
        var (cycleOf, seenBefore) = Cycles(schedule, cycle);
        var (lastSeen, missed) = (new int[cycle.Steps], new int[cycle.Steps]);
        Array.Fill(lastSeen, -1);
        var absences = new List<(int Place, Stretch Steps)>();

        void Judge(int place, int end)
        {
            var isEverSeen = lastSeen[place] >= 0 || end < counts.Length;
            if (
                missed[place]
                < (
                    !isEverSeen ? LeastCycles
                    : cycle.IsWeek ? LeastWeeks
                    : LeastDays
                )
            )
            {
                return;
            }

            // How often the times that were counted meanwhile were counted.
            var (first, last) = (cycleOf[Math.Max(span.Start, lastSeen[place])], cycleOf[Math.Min(span.End - 1, end)]);
            var (cycles, others) = (last - first + 1, Math.Max(1, lastSeen.Count(step => step > lastSeen[place])));
            var share = (double)(seenBefore[last + 1] - seenBefore[first]) / others / (cycles + PseudoCycles);
            if (Math.Pow(1 - Math.Min(1, share), cycles) < Significance)
            {
                absences.Add((place, new Stretch(lastSeen[place] + 1, end)));
            }
        }

        for (var t = span.Start; t < span.End; t++)
        {
            var place = places[calendar[t].Position];
            if (!double.IsNaN(counts[t]))
            {
                if (missed[place] > 0)
                {
                    Judge(place, t);
                }

                (lastSeen[place], missed[place]) = (t, 0);
            }
            else if (schedule.IsUnexplained(t) && seenBefore[cycleOf[t] + 1] > seenBefore[cycleOf[t]])
            {
                missed[place]++;
            }
        }

        for (var place = 0; place < cycle.Steps; place++)
        {
            Judge(place, counts.Length);
        }

        return absences.ToLookup(each => each.Place, each => each.Steps);
    }

    /// <summary>The number of each step's cycle, and for each cycle how many counts came before it.</summary>
    private static (int[] CycleOf, List<int> SeenBefore) Cycles(Schedule schedule, Cycle cycle)
    {
        var calendar = schedule.Series.Calendar.Span;
        var places = cycle.Places();
        var (cycleOf, seenBefore, seen) = (new int[calendar.Length], new List<int> { 0 }, 0);
        for (var t = 0; t < calendar.Length; t++)
        {
            // A clock that goes back also lowers the place, but by less.
            if (t > 0 && places[calendar[t - 1].Position] - places[calendar[t].Position] >= cycle.Steps / 2)
            {
                seenBefore.Add(seen);
            }

            cycleOf[t] = seenBefore.Count - 1;
            seen += double.IsNaN(schedule.Counts[t]) ? 0 : 1;
        }

        seenBefore.Add(seen);
        return (cycleOf, seenBefore);
    }
}
