using System.Globalization;
using MathNet.Numerics.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>The counts at one value of a covariate, as a multiple of those at its usual value.</summary>
/// <param name="Value">In the covariate's own unit.</param>
/// <param name="Factor">The estimate.</param>
/// <param name="Q05">The lower end of its 90% interval.</param>
/// <param name="Q95">The upper end.</param>
public sealed record CurvePoint(double Value, double Factor, double Q05, double Q95);

/// <summary>
/// A covariate's effect on a site's counts, as <c>seasonal-nb</c> and the seasonal fill see it, with the calendar, the
/// level and the other covariates held fixed. It includes what the hours around such a value usually add.
/// </summary>
/// <param name="Name">The covariate's.</param>
/// <param name="Usual">The value of the point whose factor is 1, near the median.</param>
/// <param name="Points">By ascending value. The log of the factor is about straight between them.</param>
public sealed record CovariateCurve(string Name, double Usual, IReadOnlyList<CurvePoint> Points)
{
    /// <summary>A curve for each covariate that varies over the counted steps.</summary>
    public static IReadOnlyList<CovariateCurve> Of(CountSeries series)
    {
        if (series.Covariates.Count == 0 || series.OpenEvents() is not { Summary.Total: > 0 } open)
        {
            return [];
        }

        var regression = new CovariateRegression(open);
        return
        [
            .. regression.Covariates.Select(covariate => Of(regression, covariate, series.Covariates[covariate].Name)),
        ];
    }

    private static CovariateCurve Of(CovariateRegression regression, int covariate, string name)
    {
        var terms = Array.FindAll(regression.Terms, each => each.Term.Feature.Covariate == covariate);
        var (spline, own) = (terms[0].Term.Spline, terms[0].Smooth);

        // The weights on each term's coefficients at a knot: the knot's own, and the others' average over the rows near
        // it, where busy hours count most.
        double[][] WeightsAt(int knot)
        {
            double[] near =
            [
                .. own.Rows.Select(
                    (row, i) =>
                        regression.Rows.Offsets[i]
                        * (
                            row.Index == knot ? row.Low
                            : row.Index + 1 == knot ? row.High
                            : 0
                        )
                ),
            ];
            var total = near.Sum();
            return Array.ConvertAll(terms, term =>
            {
                var weights = new double[term.Smooth.Size];
                if (term.Smooth == own)
                {
                    weights[knot] = 1;
                }
                else
                {
                    term.Smooth.Project(0, Array.ConvertAll(near, each => each / total), weights);
                }

                return weights;
            });
        }

        var usual = WeightsAt(spline.Reference);
        CurvePoint At(float value, int knot)
        {
            double[][] contrast =
            [
                .. WeightsAt(knot).Zip(usual, (here, there) => here.Zip(there, (a, b) => a - b).ToArray()),
            ];
            var log = terms
                .Zip(contrast, (term, weights) => term.Coefficients.Zip(weights, (a, b) => a * b).Sum())
                .Sum();
            var margin =
                Normal.InvCDF(0, 1, 0.95)
                * Math.Sqrt(regression.Fit.VarianceOf(terms.Select(term => term.Smooth).Zip(contrast)));
            return new CurvePoint(AsWritten(value), Math.Exp(log), Math.Exp(log - margin), Math.Exp(log + margin));
        }

        return new CovariateCurve(name, AsWritten(spline.Knots[spline.Reference]), [.. spline.Knots.Select(At)]);
    }

    /// <summary>So that a knot of 0.1 is not 0.10000000149.</summary>
    private static double AsWritten(float value) =>
        double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
