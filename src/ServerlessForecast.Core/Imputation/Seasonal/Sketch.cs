using System.Numerics.Tensors;

namespace ServerlessForecast.Core.Imputation.Seasonal;

/// <summary>Which days were busy at a site: the little that is needed to find sites like it.</summary>
/// <param name="FirstDay">The number of its first day, on a count that all sites of one interval share.</param>
internal sealed record Sketch(int FirstDay, float[] Days)
{
    private const int MostDays = 730;

    public static Sketch Of(Baseline baseline, Neighbour own)
    {
        var busyness = Busyness.Of(own.Tallies, baseline.Days);
        var days = baseline.Days.TakeLast(MostDays).ToList();
        var (grid, start) = (baseline.Series.Grid, baseline.Series.Grid.LocalAt(days[0].Start));
        var first = grid.Interval.IsSubDaily
            ? start.Date.ToDateOnly().DayNumber
            : (int)grid.Interval.StepsBetween(new(1700, 1, 1, 0, 0), start);
        return new Sketch(first, [.. days.Select(day => (float)busyness.Day[day.Start])]);
    }

    /// <summary>The cosine between two sites' days, over those that both span.</summary>
    public double Likeness(Sketch other)
    {
        var first = Math.Max(FirstDay, other.FirstDay);
        var length = Math.Min(FirstDay + Days.Length, other.FirstDay + other.Days.Length) - first;
        return
            length > 0
            && TensorPrimitives.CosineSimilarity(
                Days.AsSpan(first - FirstDay, length),
                other.Days.AsSpan(first - other.FirstDay, length)
            )
                is var cosine
                    and not float.NaN
            ? cosine
            : 0;
    }
}
