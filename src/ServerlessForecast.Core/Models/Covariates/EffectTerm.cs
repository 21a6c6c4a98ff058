using ServerlessForecast.Core.Models.Additive;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>One way in which a feature moves the log mean.</summary>
/// <param name="Cycle">
/// Null for a curve. Otherwise the steps in a day, for a slope that changes through the day and differs on days off:
/// commuters mind the cold less than others do.
/// </param>
internal sealed record EffectTerm(Feature Feature, LinearSpline Spline, int? Cycle = null)
{
    /// <summary>The knots of a slope, from midnight to midnight.</summary>
    private const int TimeKnots = 7;

    // Where the variances start: a tenth in the log from knot to knot of a curve, and a fifth for a slope.
    private const double CurveVariance = 0.01;
    private const double SlopeVariance = 0.05;

    /// <summary>Shrinks the slopes towards zero, since the covariate's own curve holds their mean.</summary>
    private const double SlopeRidge = 0.5;

    public Basis At(float value, Slot slot) =>
        Cycle is { } cycle
            ? Basis.Between((slot.Kind * TimeKnots) + ((TimeKnots - 1) * (slot.Time + 0.5) / cycle), Spline.Rank(value))
            : Spline.At(value);

    /// <param name="values">The feature at each step.</param>
    /// <param name="steps">The step of each row.</param>
    public SmoothTerm On(float[] values, Slot[] slots, int[] steps)
    {
        var rows = new Basis[steps.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = At(values[steps[i]], slots[steps[i]]);
        }

        return Cycle is null
            ? new SmoothTerm(rows, Spline.Penalty(), CurveVariance, Feature.IsDaily)
            : new SmoothTerm(
                rows,
                SmoothTerm.RandomWalk(2 * TimeKnots, TimeKnots, ridge: SlopeRidge),
                SlopeVariance,
                IsDaily: false
            );
    }
}
