namespace ServerlessForecast.Core.Series;

/// <summary>Lays the steps of a series into longer stretches of time, each where it starts.</summary>
internal sealed class CoarseSteps(CountSeries series)
{
    private readonly int margin = (int)Math.Ceiling(367 * series.Grid.Interval.StepsPerDay);

    /// <summary>The states of the year before the series and the year after.</summary>
    private Schedule Around => field ??= series.Pad(margin, margin).Schedule;

    /// <summary>
    /// The steps of the series' grid in each step of another. The first and last may reach beyond the series.
    /// </summary>
    /// <exception cref="ArgumentException">The other's step 0 does not hold the series' first step.</exception>
    public Stretch[] Of(TimeGrid grid)
    {
        if (grid == series.Grid)
        {
            return [.. Enumerable.Range(0, series.Length).Select(step => new Stretch(step, step + 1))];
        }

        var (steps, start) = (new List<Stretch>(), series.Grid.FirstStepFrom(grid.InstantAt(0)));
        while (start < series.Length)
        {
            steps.Add(new Stretch(start, start = series.Grid.FirstStepFrom(grid.InstantAt(steps.Count + 1))));
        }

        return
            series.Grid.Interval.Divides(grid.Interval)
            && (series.Length == 0 || steps is [{ Start: <= 0, End: > 0 }, ..])
            ? [.. steps]
            : throw new ArgumentException(
                $"The grid must have whole steps of {series.Grid.Interval} in each of its own, and the series' first step in its first.",
                nameof(grid)
            );
    }

    /// <summary>Those of some steps that the series has.</summary>
    public Stretch Inside(Stretch steps) => steps.Intersect(new Stretch(0, series.Length));

    /// <summary>Whether the series has all of some steps, but for any that are closed or unwatched.</summary>
    public bool Spans(Stretch steps) =>
        Inside(steps) == steps
        || (
            (series.Closures.Count > 0 || series.Recurrences.Count > 0)
            && steps.Steps().All(t => (t >= 0 && t < series.Length) || Around.States[t + margin] != StepState.Outage)
        );
}
