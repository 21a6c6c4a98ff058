namespace ServerlessForecast.Core.Series;

/// <summary>Counts on a regular grid. A step without a count is an outage, which is not a zero. Immutable.</summary>
public sealed class CountSeries
{
    // NaN marks an outage, so that a kernel that forgets the mask gives NaN and not a plausible number.
    private readonly ReadOnlyMemory<double> values;

    /// <summary>Creates a series from a count for each step, null for an outage.</summary>
    /// <exception cref="ArgumentException">A count is negative or not finite.</exception>
    public CountSeries(TimeGrid grid, IEnumerable<double?> counts)
        : this(grid, counts.Select(Checked).ToArray().AsMemory()) { }

    private CountSeries(TimeGrid grid, ReadOnlyMemory<double> values)
    {
        Grid = grid;
        this.values = values;
        Summary = CountSummary.Of(values.Span);
    }

    /// <summary>The time of each step.</summary>
    public TimeGrid Grid { get; }

    /// <summary>The number of steps, outages included.</summary>
    public int Length => values.Length;

    /// <summary>Statistics of the observed counts.</summary>
    public CountSummary Summary { get; }

    /// <summary>The counts, with NaN for an outage.</summary>
    internal ReadOnlySpan<double> Values => values.Span;

    /// <summary>The count at a step, or null in an outage.</summary>
    public double? this[int step] => double.IsNaN(Values[step]) ? null : Values[step];

    /// <summary>The first steps alone.</summary>
    public CountSeries Take(int length) => new(Grid, values[..length]);

    /// <summary>This series followed by steps that are not observed.</summary>
    public CountSeries Extend(int steps)
    {
        var extended = new double[Length + steps];
        Values.CopyTo(extended);
        extended.AsSpan(Length).Fill(double.NaN);
        return new CountSeries(Grid, extended.AsMemory());
    }

    /// <summary>The observed counts in order, without the outages.</summary>
    internal double[] Observed()
    {
        var observed = new double[Summary.Observed];
        var next = 0;
        foreach (var value in Values)
        {
            if (!double.IsNaN(value))
            {
                observed[next++] = value;
            }
        }

        return observed;
    }

    private static double Checked(double? count) =>
        count switch
        {
            null => double.NaN,
            >= 0 and < double.PositiveInfinity => count.Value,
            _ => throw new ArgumentException($"A count must be finite and not negative, but one is {count}."),
        };
}
