using MathNet.Numerics.Statistics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Adjustment;

/// <summary>
/// Finds the closures, pulses and level shifts of a history, as in intervention analysis (Box and Tiao 1975). It goes
/// by order statistics, so it needs no model of the noise, and it finds only large changes: a filter follows the rest.
/// </summary>
internal sealed class InterventionSearch
{
    // As with Tukey's, the fences lie some of the usual range's own widths beyond it, here on a log scale.
    private const double InnerWidths = 1;
    private const double OuterWidths = 2.5;

    // Neither is nearer than the first factor, and an intervention's level must differ by the second.
    private const double FenceFactor = 2;
    private const double LeastFactor = 2.5;

    // A drop that passes is weather, which says something of the next day, unless it falls below these shares.
    private const double WorstStorm = 0.03;
    private const double WorstSpell = 0.2;

    /// <summary>How unlikely a run of zeros must be, at the share of zeros around it, to be a closure.</summary>
    private const double ClosureChance = 1e-5;

    /// <summary>A day that usually has less than this share of the level says nothing of the level.</summary>
    private const double LeastUsual = 0.1;

    /// <summary>The level of days of zeros, so that every factor is finite.</summary>
    private const double LeastLevel = 0.02;

    /// <summary>The median of a run's first days sets its level, so that one outlier does not.</summary>
    private const int StartDays = 3;

    /// <summary>A run ends once the old level has gained this many votes on it: one odd day is not enough.</summary>
    private const int EndingVotes = 2;

    private readonly InterventionScales scales;
    private readonly double[] usual;
    private readonly List<Intervention> found = [];

    /// <summary>The latest ordinary values.</summary>
    private readonly List<double> window = [];

    private int[] days;
    private double[] values;

    /// <summary>The latest shift, unless it undid the one before.</summary>
    private Intervention? unreversed;

    /// <param name="volumes">NaN for none.</param>
    /// <param name="usual">Each day's factor from the season and the calendar.</param>
    public InterventionSearch(double[] volumes, double[] usual, InterventionScales scales)
    {
        days =
        [
            .. Enumerable
                .Range(0, volumes.Length)
                .Where(day => !double.IsNaN(volumes[day]) && usual[day] >= LeastUsual),
        ];
        (this.scales, this.usual, values) = (scales, usual, Array.ConvertAll(days, day => volumes[day] / usual[day]));
        Span = days.Length == 0 ? default : new Stretch(days[0], days[^1] + 1);
        RemoveClosures();

        // The first days are judged by those that follow, since a site may open with a festival.
        window.AddRange(values.Take(scales.Window));
        for (var i = 0; i < values.Length;)
        {
            i = StartsIntervention(i) ? Record(RunFrom(i)) : Accept(new Stretch(i, i + 1));
        }

        found.Sort((a, b) => a.Days.Start.CompareTo(b.Days.Start));
    }

    /// <summary>In order.</summary>
    public IReadOnlyList<Intervention> Found => found;

    /// <summary>From the first day with a volume to the last.</summary>
    public Stretch Span { get; }

    /// <summary>The level of the last ordinary days.</summary>
    public double Level => window.Count == 0 ? LeastLevel : LevelOf(window.TakeLast(scales.Window / 2));

    /// <summary>The interquartile mean, or the mean where a quarter are zero.</summary>
    private static double LevelOf(IEnumerable<double> volumes)
    {
        double[] ordered = [.. volumes.Order()];
        var quarter = ordered[ordered.Length / 4] > 0 ? ordered.Length / 4 : 0;
        return Math.Max(LeastLevel, ordered[quarter..^quarter].Average());
    }

    private void RemoveClosures()
    {
        var isClosed = new bool[values.Length];
        foreach (
            var run in Stretch
                .Where(values.Length, i => values[i] == 0)
                .Where(run => run.Length >= scales.ShortestClosure)
        )
        {
            var before = values[Math.Max(0, run.Start - scales.Window)..run.Start];
            double[] around = [.. before, .. values[run.End..Math.Min(values.Length, run.End + scales.Window)]];
            var shareOfZeros = (around.Count(value => value == 0) + 1.0) / (around.Length + 1);
            if (Math.Pow(shareOfZeros, run.Length) < ClosureChance)
            {
                isClosed.AsSpan(run.Start, run.Length).Fill(true);
                found.Add(Of(InterventionKind.Closure, run, LevelOf(before.Length > 0 ? before : around), 0));
            }
        }

        (days, values) = ([.. days.Where((_, i) => !isClosed[i])], [.. values.Where((_, i) => !isClosed[i])]);
    }

    /// <summary>
    /// Whether a day lies beyond the outer fence, or starts more than an event's days beyond the inner.
    /// </summary>
    private bool StartsIntervention(int index)
    {
        if (window.Count < scales.LeastWindow)
        {
            return false;
        }

        Span<double> ordered = stackalloc double[window.Count];
        window.CopyTo(ordered);
        ordered.Sort();

        // Where most days are empty, the others show how large a day can be.
        var skipped = (int)(scales.Tail * ordered.Length);
        var (low, high) = (ordered[skipped] + 1, ordered[^(ordered[^(skipped + 1)] > 0 ? skipped + 1 : 1)] + 1);
        int Side(int i, double widths)
        {
            // The roots allow for the noise of small counts.
            var factor = Math.Max(FenceFactor, skipped == 0 ? 0 : Math.Pow(high / low, widths));
            var (value, floor, ceiling, exposure) = (values[i] + 1, low / factor, high * factor, usual[days[i]]);
            return value > ceiling + (widths * Math.Sqrt(ceiling / exposure)) ? 1
                : value < floor - (widths * Math.Sqrt(floor / exposure)) ? -1
                : 0;
        }

        // A return to an earlier level is no surprise, so the inner fence is enough.
        var (side, end) = (Side(index, InnerWidths), index + scales.LongestEvent + 1);
        return side != 0
            && (
                Side(index, OuterWidths) == side
                || unreversed?.StartsFrom(values[index]) is true
                || (end <= values.Length && new Stretch(index, end).Steps().All(i => Side(i, InnerWidths) == side))
            );
    }

    /// <summary>Each day votes for the nearer level, so one odd day does not end a shift.</summary>
    private Stretch RunFrom(int start)
    {
        var before = Level;
        double Middle(double level) => Math.Sqrt((before + 1) * (level + 1)) - 1;
        var (isRise, near) = (
            values[start] > before,
            values[start..Math.Min(values.Length, start + StartDays)].Median()
        );
        var middle = Middle(near > Middle(values[start]) == isRise ? near : values[start]);
        var (end, votes, most) = (start + 1, 0, 0);
        for (var i = start; i < values.Length && end - start < scales.ShortestShift && votes > most - EndingVotes; i++)
        {
            votes += values[i] > middle == isRise ? 1 : -1;
            (end, most) = votes > most ? (i + 1, votes) : (end, most);
        }

        return new Stretch(start, end);
    }

    /// <returns>The index after the run.</returns>
    private int Record(Stretch run)
    {
        var intervention = Of(InterventionKind.Pulse, run, Level, LevelOf(values[run.Start..run.End]));
        var isBrief = run.Length <= scales.LongestEvent;

        // At a site of rare events, brief rises are the events.
        var isSparse = window.Count(value => value == 0) > window.Count / 2;
        if (Math.Max(intervention.Factor, 1 / intervention.Factor) < LeastFactor || (isBrief && isSparse))
        {
            return Accept(run);
        }

        var undoes = run.Length > 1 && unreversed is not null && intervention.Undoes(unreversed);
        var lastYear = found.Find(earlier => intervention.Repeats(earlier, 1));
        var isExpected = undoes || lastYear is not null;
        if (lastYear is not null && intervention.IsOngoing)
        {
            // A few days tell a level poorly, so last year's factor counts as much as an event's days.
            var share = (double)scales.LongestEvent / (scales.LongestEvent + run.Length);
            intervention = intervention with
            {
                Level = intervention.Level * Math.Pow(lastYear.Factor / intervention.Factor, share),
            };
        }

        if (run.Length >= scales.ShortestShift || (intervention.IsOngoing && (isExpected || !isBrief)))
        {
            found.Add(intervention with { Kind = InterventionKind.Shift, IsExpected = isExpected });
            unreversed = undoes ? null : found[^1];
            window.Clear();
            return Accept(run);
        }

        if (intervention.IsRise || intervention.Factor < (isBrief ? WorstStorm : WorstSpell))
        {
            found.Add(intervention);
        }

        return run.End;
    }

    /// <returns>The index after the run.</returns>
    private int Accept(Stretch run)
    {
        window.AddRange(values.AsSpan(run.Start, run.Length));
        window.RemoveRange(0, Math.Max(0, window.Count - scales.Window));
        return run.End;
    }

    private Intervention Of(InterventionKind kind, Stretch run, double before, double level) =>
        new(kind, new(days[run.Start], days[run.End - 1] + 1), before, level, days[run.End - 1] + 1 == Span.End);
}
