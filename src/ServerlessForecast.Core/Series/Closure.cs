using NodaTime;

namespace ServerlessForecast.Core.Series;

/// <summary>
/// Local times, past or future, at which a site is shut: those that meet every condition that is set. A step is
/// closed if a site's closures cover all of it.
/// </summary>
public sealed record Closure
{
    /// <summary>Its first moment.</summary>
    public LocalDateTime? Start { get; init; }

    /// <summary>The first moment after it.</summary>
    public LocalDateTime? End { get; init; }

    /// <summary>Its first and last dates in every year. They may run over New Year.</summary>
    public (AnnualDate First, AnnualDate Last)? Dates { get; init; }

    /// <summary>Its days of the week.</summary>
    public IReadOnlyCollection<IsoDayOfWeek>? Days { get; init; }

    /// <summary>
    /// When it starts and ends on each day. They may run over midnight; equal times are the whole day.
    /// </summary>
    public (LocalTime From, LocalTime Until)? Hours { get; init; }

    internal static bool Cover(IReadOnlyList<Closure> closures, LocalDateTime start, LocalDateTime end)
    {
        for (var time = start; time < end;)
        {
            var reached = time;
            foreach (var closure in closures)
            {
                reached = closure.Holds(time) ? LocalDateTime.Max(reached, closure.NextChange(time)) : reached;
            }

            if (reached == time)
            {
                return false;
            }

            time = reached;
        }

        return true;
    }

    private bool Holds(LocalDateTime time)
    {
        var (date, clock) = (new AnnualDate(time.Month, time.Day), time.TimeOfDay);
        return !(time < Start || time >= End)
            && (Days?.Contains(time.DayOfWeek) ?? true)
            && (
                Dates is not var (first, last)
                || (first <= last ? first <= date && date <= last : first <= date || date <= last)
            )
            && (
                Hours is not var (from, until)
                || (from < until ? from <= clock && clock < until : from <= clock || clock < until)
            );
    }

    /// <summary>The first later moment at which a condition that holds may cease to.</summary>
    private LocalDateTime NextChange(LocalDateTime time)
    {
        var next =
            Hours is var (_, until) && until > time.TimeOfDay ? time.Date + until : time.Date.PlusDays(1).AtMidnight();
        return LocalDateTime.Min(next, End ?? next);
    }
}
