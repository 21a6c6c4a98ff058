namespace ServerlessForecast.Core.Models.Additive;

/// <summary>
/// A curve that is straight between its knots and flat beyond them. Its coefficients are its heights at the knots, and
/// then one for an unknown value.
/// </summary>
/// <param name="Knots">Ascending, and at least two.</param>
/// <param name="Reference">The knot at which the curve is zero: the nearest to the median.</param>
internal sealed record LinearSpline(float[] Knots, int Reference)
{
    /// <summary>
    /// The share of the knots that is spread over the range, and not by quantile, to reach the tails.
    /// </summary>
    private const double EvenShare = 0.3;

    /// <summary>Large enough to hold the curve at zero at its reference.</summary>
    private const double PinningPrecision = 1e4;

    public int Size => Knots.Length + 1;

    /// <summary>Null if the values do not vary.</summary>
    /// <param name="sorted">Some known values, which this sorts.</param>
    public static LinearSpline? Of(float[] sorted, int knots)
    {
        Array.Sort(sorted);
        if (sorted[0] == sorted[^1])
        {
            return null;
        }

        // Ties count by their square root, or the dry hours would take all the knots of rain.
        var (distinct, masses) = (new List<float>(), new List<double>());
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            while (end < sorted.Length && sorted[end] == sorted[start])
            {
                end++;
            }

            distinct.Add(sorted[start]);
            masses.Add(Math.Sqrt(end - start));
        }

        var (chosen, total, below) = (new List<float> { sorted[0] }, masses.Sum() - masses[^1], 0.0);
        var last = 0.0;
        for (var i = 1; i < distinct.Count; i++)
        {
            below += masses[i - 1];
            var place = double.Lerp(below / total, (distinct[i] - sorted[0]) / (sorted[^1] - sorted[0]), EvenShare);
            if (i == distinct.Count - 1 || Math.Floor(place * (knots - 1)) > last)
            {
                chosen.Add(distinct[i]);
                last = Math.Floor(place * (knots - 1));
            }
        }

        var median = sorted[sorted.Length / 2];
        return new([.. chosen], chosen.Index().MinBy(knot => Math.Abs(knot.Item - median)).Index);
    }

    public Basis At(float value)
    {
        if (float.IsNaN(value))
        {
            return new Basis(Knots.Length - 1, 0, 1);
        }

        var (knots, i) = (Knots, 0);
        for (var j = 1; j < knots.Length - 1; j++)
        {
            i += value >= knots[j] ? 1 : 0;
        }

        var share = Math.Clamp((value - knots[i]) / (knots[i + 1] - knots[i]), 0, 1);
        return new Basis(i, 1 - share, share);
    }

    /// <summary>
    /// The value's place among the knots, from the reference, as a share of their number; 0 if unknown.
    /// </summary>
    public float Rank(float value) =>
        !float.IsNaN(value) && At(value) is var basis ? (basis.Index + basis.High - Reference) / (Knots.Length - 1) : 0;

    /// <summary>
    /// The prior precision of the coefficients. The rises from knot to knot have a common part, which is a steady
    /// slope, and each has one of its own, which is a bend.
    /// </summary>
    public double[,] Penalty()
    {
        var (penalty, last) = (SmoothTerm.RandomWalk(Size, Knots.Length, 0), Knots.Length - 1);
        var common = 1.0 / Knots.Length;
        (penalty[0, 0], penalty[last, last]) = (penalty[0, 0] - common, penalty[last, last] - common);
        penalty[0, last] = penalty[last, 0] += common;
        penalty[Reference, Reference] += PinningPrecision;
        penalty[Knots.Length, Knots.Length] = 1.0 / Knots.Length;
        return penalty;
    }
}
