using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Spectral;

/// <summary>
/// The observed steps that cycles are sought in. Holidays are left out, since they follow no cycle. So is a place in
/// the season at which nobody ever came: it tells nothing, and would make the counts look less noisy than they are.
/// </summary>
internal sealed class SpectralSample
{
    /// <summary>Seven years of hours. It bounds the cost of the transforms on fine grids.</summary>
    private const int MostSteps = 1 << 16;

    /// <param name="factors">Of the covariates, at each step.</param>
    public SpectralSample(CountSeries history, double[] factors)
    {
        var (calendar, span) = (history.Calendar, history.ObservedSpan()!.Value);
        int[] steps =
        [
            .. new Stretch(Math.Max(span.Start, span.End - MostSteps), span.End)
                .Steps()
                .Where(t => history[t] is not null && !calendar.Span[t].IsHoliday),
        ];
        var used = steps.Where(t => history[t] > 0).Select(t => calendar.Span[t].Position).ToHashSet();
        steps = Array.FindAll(steps, t => used.Contains(calendar.Span[t].Position));
        var dayOf = history.Days().SelectMany((day, d) => Enumerable.Repeat(d, day.Length)).ToArray();
        (History, Steps) = (history, steps);
        (Span, Middle) = steps is [] ? (1, 0) : (steps[^1] - steps[0] + 1, (steps[0] + steps[^1]) / 2);
        Times = TimesOf(steps);
        Counts = Array.ConvertAll(steps, t => history[t]!.Value);
        Factors = Array.ConvertAll(steps, t => factors[t]);
        Positions = Array.ConvertAll(steps, t => calendar.Span[t].Position);
        Days = [.. Stretch.Split(steps.Length, i => dayOf[steps[i]])];
        DayNumbers = Array.ConvertAll(Days, day => dayOf[steps[day.Start]]);
    }

    public CountSeries History { get; }

    public GridInterval Interval => History.Grid.Interval;

    /// <summary>The steps from its first row to its last.</summary>
    public int Span { get; }

    /// <summary>The step of each row.</summary>
    public int[] Steps { get; }

    public double[] Times { get; }

    public double[] Counts { get; }

    public double[] Factors { get; }

    /// <summary>Each row's place in the season.</summary>
    public int[] Positions { get; }

    /// <summary>The rows of each day that has any. On grids of a day or more, each step counts as a day.</summary>
    public Stretch[] Days { get; }

    /// <summary>The place of each of those among all the history's days.</summary>
    public int[] DayNumbers { get; }

    /// <summary>The steps in one such day.</summary>
    public int DayLength => Interval.IsSubDaily ? Interval.ShortSeason : 1;

    /// <summary>The step at time 0. From the middle, an error in a frequency does not move the phase.</summary>
    private int Middle { get; }

    /// <summary>Elapsed time in steps, since a tide does not follow the clock when it changes.</summary>
    public double[] TimesOf(int[] steps)
    {
        var grid = History.Grid;
        var origin = grid.InstantAt(Middle);
        return Interval.IsSubDaily && grid.FollowsLocalClock
            ? Array.ConvertAll(steps, t => (grid.InstantAt(t) - origin).TotalMinutes / Interval.Minutes)
            : Array.ConvertAll(steps, t => (double)(t - Middle));
    }
}
