namespace ServerlessForecast.Core.Series;

/// <summary>
/// When a site is open and watched: the state of each step of a series. The rules look only at the span from the first
/// count to the last, so steps that are added before or after it get a state and change no other.
/// </summary>
internal sealed class Schedule
{
    private readonly List<Recurrence> recurrences = [];
    private readonly bool[] isKnownOutage;
    private double[]? chancesOpen;

    public Schedule(CountSeries series)
    {
        (Series, Counts) = (series, series.Values.ToArray());
        foreach (var sum in series.Sums)
        {
            Counts.AsSpan(sum.Steps.Start, sum.Steps.Length).Fill(sum.Total / sum.Steps.Length);
        }

        isKnownOutage = new bool[series.Length];
        foreach (var outage in series.KnownOutages.Where(outage => outage.Start < series.Length))
        {
            isKnownOutage.AsSpan(outage.Start..Math.Min(outage.End, series.Length)).Fill(true);
        }

        States = new StepState[series.Length];
        var calendar = series.Calendar.Span;
        for (var t = 0; t < States.Length; t++)
        {
            States[t] = double.IsNaN(Counts[t]) ? StepState.Outage : StepState.Counted;
            if (calendar[t].IsDeclaredClosed)
            {
                Close(t);
            }
        }

        var first = Counts.AsSpan().IndexOfAnyExcept(double.NaN);
        if (first >= 0)
        {
            Span = new Stretch(first, Counts.AsSpan().LastIndexOfAnyExcept(double.NaN) + 1);

            // Shorter cycles go first, so that a night or a weekend does not look like a short season.
            recurrences.AddRange(UnwatchedTimes.Mark(this));
            recurrences.AddRange(ClosedTimes.Mark(this));
            recurrences.AddRange(UnwatchedSeasons.Mark(this));
            recurrences.AddRange(ClosedSeasons.Mark(this));
        }
    }

    public CountSeries Series { get; }

    /// <summary>The series' counts with each known sum spread evenly, and NaN for none.</summary>
    public double[] Counts { get; }

    /// <summary>From the first of those counts to the last.</summary>
    public Stretch Span { get; }

    public StepState[] States { get; }

    public IReadOnlyList<Recurrence> Recurrences => recurrences;

    /// <summary>Whether every step is open and watched.</summary>
    public bool IsPlain => chancesOpen is null;

    /// <summary>
    /// The chance that the site is open and watched at a step. It lies between 0 and 1 only where a yearly season
    /// starts or ends on different dates in different years, and the step has no count.
    /// </summary>
    public double ChanceOpen(int step) => chancesOpen?[step] ?? 1;

    /// <summary>Whether a step lacks a count for no reason that is known yet.</summary>
    public bool IsUnexplained(int step) => States[step] == StepState.Outage && !isKnownOutage[step];

    /// <summary>Counts on the same grid without those of closed times, which say nothing of the open ones.</summary>
    public CountSeries WhileOpen(CountSeries series)
    {
        if (IsPlain)
        {
            return series;
        }

        var counts = series.Values.ToArray();
        for (var t = 0; t < counts.Length; t++)
        {
            counts[t] = ChanceOpen(t) == 0 ? double.NaN : counts[t];
        }

        // A site that only ever counted while shut has nothing else to learn from.
        return series.WithValues(counts) is { Summary.Observed: > 0 } open ? open : series;
    }

    /// <summary>For the rules. A count above zero stands.</summary>
    public void Close(int step)
    {
        States[step] = Counts[step] > 0 || States[step] == StepState.Unwatched ? States[step] : StepState.Closed;
        SetChanceOpen(step, 0);
    }

    /// <summary>For the rules.</summary>
    public void Unwatch(int step)
    {
        States[step] = StepState.Unwatched;
        SetChanceOpen(step, 0);
    }

    /// <summary>For the rules. The lowest chance holds.</summary>
    public void SetChanceOpen(int step, double chance)
    {
        chancesOpen ??= [.. Enumerable.Repeat(1.0, States.Length)];
        chancesOpen[step] = Math.Min(chancesOpen[step], chance);
    }
}
