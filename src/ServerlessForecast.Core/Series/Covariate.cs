namespace ServerlessForecast.Core.Series;

/// <summary>
/// Something that may drive the counts, such as rain or the tide, on the grid of a series. Immutable.
/// </summary>
/// <param name="name">Its name.</param>
/// <param name="values">Its value at each step, null where unknown. It may run on past the counts.</param>
public sealed class Covariate(string name, IEnumerable<double?> values)
{
    private readonly double?[] values = [.. values];

    /// <summary>Its name.</summary>
    public string Name => name;

    /// <summary>The value at a step, or null if it is unknown.</summary>
    public double? this[int step] =>
        step < values.Length && values[step] is { } value && double.IsFinite(value) ? value : null;

    internal Covariate Take(int length) => new(name, values.Take(length));
}
