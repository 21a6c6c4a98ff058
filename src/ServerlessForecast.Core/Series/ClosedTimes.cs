namespace ServerlessForecast.Core.Series;

/// <summary>
/// Finds hours of the day, and days of the week, at which every count is zero. They must start and end abruptly: a
/// night that the counts only fade into is quiet, and not closed.
/// </summary>
/// <remarks>The constants are judgements, not fitted to data.</remarks>
internal static class ClosedTimes
{
    /// <summary>Fewer cycles show no habit, however busy the times beside them.</summary>
    private const int LeastZeros = 4;

    /// <summary>
    /// How unlikely one part's zeros must be, if it were empty as often as the quieter part beside them.
    /// </summary>
    private const double Significance = 1e-7;

    /// <summary>Keeps a part that was never empty from making that impossible.</summary>
    private const double PseudoCount = 0.1;

    public static List<Recurrence> Mark(Schedule schedule)
    {
        var found = new List<Recurrence>();
        foreach (var cycle in Cycle.Of(schedule.Series.Grid.Interval))
        {
            var width = cycle.IsWeek ? cycle.PerDay : 1;
            var isClosed = Closed(Parts(schedule, cycle, width));
            if (isClosed.Contains(true))
            {
                var calendar = schedule.Series.Calendar.Span;
                for (var t = 0; t < calendar.Length; t++)
                {
                    if (isClosed[calendar[t].Position % cycle.Steps / width])
                    {
                        schedule.Close(t);
                    }
                }

                bool?[] places = [.. isClosed.SelectMany(each => Enumerable.Repeat<bool?>(each, width))];
                found.Add(new Recurrence(StepState.Closed, cycle.Describe(places), false));
            }
        }

        return found;
    }

    /// <summary>
    /// For each part of the cycle, how often it was counted, and how often that came to more than zero.
    /// </summary>
    /// <param name="width">The steps of a part.</param>
    private static (int Seen, int Busy)[] Parts(Schedule schedule, Cycle cycle, int width)
    {
        var calendar = schedule.Series.Calendar.Span;
        var parts = new (int Seen, int Busy)[cycle.Steps / width];
        var partAt = Array.ConvertAll(cycle.Places(), place => place / width);
        var (current, isSeen, isBusy, neverBusy) = (-1, false, false, parts.Length);

        // Once every part has been busy none is closed, which at most sites is within weeks.
        for (var t = 0; t < calendar.Length && neverBusy > 0; t++)
        {
            var part = partAt[calendar[t].Position];
            (current, isSeen, isBusy) = part == current ? (part, isSeen, isBusy) : (part, false, false);
            if (schedule.States[t] == StepState.Counted)
            {
                neverBusy -= parts[part].Busy == 0 && schedule.Counts[t] > 0 ? 1 : 0;
                parts[part].Seen += isSeen ? 0 : 1;
                parts[part].Busy += !isBusy && schedule.Counts[t] > 0 ? 1 : 0;
                (isSeen, isBusy) = (true, isBusy || schedule.Counts[t] > 0);
            }
        }

        return parts;
    }

    private static bool[] Closed((int Seen, int Busy)[] parts)
    {
        var (isClosed, origin) = (new bool[parts.Length], Array.FindIndex(parts, part => part.Busy > 0));
        int At(int place) => (origin + place) % parts.Length;
        double ShareEmpty(int place) => 1 - (parts[At(place)].Busy / (parts[At(place)].Seen + PseudoCount));
        foreach (var run in Stretch.Where(origin < 0 ? 0 : parts.Length, place => parts[At(place)].Busy == 0))
        {
            var shareEmpty = Math.Max(ShareEmpty(run.Start - 1), ShareEmpty(run.End));
            foreach (var part in run.Steps().Select(At))
            {
                isClosed[part] =
                    parts[part].Seen >= LeastZeros && Math.Pow(shareEmpty, parts[part].Seen) < Significance;
            }
        }

        return isClosed;
    }
}
