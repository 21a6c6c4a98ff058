using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Clustering;

/// <summary>How far two runs of counts differ in shape, whatever their sizes and a small shift in time.</summary>
internal static class ShapeDivergence
{
    /// <summary>That of shapes which cannot be compared. Opposite ones come near it.</summary>
    public const double Unrelated = 1;

    /// <summary>A peak may come this much earlier or later, as dawn does, and still be the same peak.</summary>
    private const int MostShiftInMinutes = 120;

    /// <summary>About the cost of one step between unlike sites, so that noise earns little by warping.</summary>
    private const double Smoothing = 0.1;

    /// <summary>
    /// Added to a share of the mean before its root, so that a stray count at night is a small difference.
    /// </summary>
    private const double RootOffset = 0.1;

    /// <summary>
    /// The Soft-DTW divergence for each step that both have, between the roots of their shares of the mean.
    /// </summary>
    /// <param name="x">NaN where it is not known, as is the other.</param>
    /// <returns>Null if either counted nothing in those steps.</returns>
    public static double? Of(double[] x, double[] y, GridInterval interval)
    {
        int[] shared = [.. Enumerable.Range(0, x.Length).Where(t => !double.IsNaN(x[t] + y[t]))];
        double[]? Roots(double[] values) =>
            shared.Sum(t => values[t]) / shared.Length is > 0 and var mean
                ? Array.ConvertAll(shared, t => Math.Sqrt((values[t] / mean) + RootOffset))
                : null;

        return (Roots(x), Roots(y)) is ({ } ours, { } theirs)
            ? new SoftDtw(MostShiftInMinutes / interval.Minutes, Smoothing).Divergence(ours, theirs) / shared.Length
            : null;
    }
}
