using MathNet.Numerics.LinearRegression;
using ServerlessForecast.Core.Models.Additive;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>
/// A generalised additive model: a curve for each covariate, and for those of its recent averages and times of day that
/// add something to it.
/// </summary>
/// <remarks>
/// The terms, here and in Additive, were chosen on the sets in docs/benchmarks.md, "Weather". A constant that cites no
/// data of its own is a judgement.
/// </remarks>
internal sealed class CovariateRegression : IResponse
{
    // A covariate's own curve can find a threshold. Its averages only refine that.
    private const int OwnKnots = 12;
    private const int OtherKnots = 4;

    private readonly CountSeries history;

    /// <param name="history">Has a count above zero.</param>
    public CovariateRegression(CountSeries history)
    {
        (this.history, Values) = (history, CovariateValues.Of(history, history.Covariates.Count));
        Rows = TrainingRows.Of(history, Values);
        Calendar = new CalendarTerms(Rows, Values);
        List<(EffectTerm Term, SmoothTerm Smooth)> all =
        [
            .. Enumerable.Range(0, history.Covariates.Count).SelectMany(TermsOf),
        ];
        var isOwn = all.ToLookup(
            each => each.Term is { Feature.Window: Window.Step, Cycle: null },
            each => each.Smooth
        );

        // Where a step is a day, the day's factor carries all that is wider than Poisson.
        var noise = VarianceFunction.Rough(history);
        Fit = new AdditiveRegression(
            Rows.Counts,
            Rows.Offsets,
            Rows.Days,
            Values.Interval.IsSubDaily ? noise : noise with { Quadratic = 0 },
            [.. Calendar.All, .. isOwn[true]],
            [.. isOwn[false]]
        );
        Terms =
        [
            .. all.Where(each => Fit.Has(each.Smooth))
                .Select(each => (each.Term, each.Smooth, Fit.CoefficientsOf(each.Smooth))),
        ];
        Covariates = [.. Terms.Select(each => each.Term.Feature.Covariate).Distinct()];
    }

    public CovariateValues Values { get; }

    public TrainingRows Rows { get; }

    public CalendarTerms Calendar { get; }

    public AdditiveRegression Fit { get; }

    /// <summary>Each covariate's own curve comes first among its terms.</summary>
    public (EffectTerm Term, SmoothTerm Smooth, double[] Coefficients)[] Terms { get; }

    public int[] Covariates { get; }

    /// <summary>
    /// Each covariate's average effect of one unit: the least-squares slope through its part of the log mean.
    /// </summary>
    public IEnumerable<Parameter> Parameters =>
        from line in CovariateTerm.Of(history)
        where Covariates.Contains(line.Index)
        select new Parameter(line.Name, SlopeOn(line) / line.Deviation);

    public double[] Logs(CovariateValues values, int first) => Logs(values, Covariates);

    private double SlopeOn(CovariateTerm line)
    {
        var (column, logs) = (Values.Columns[line.Index], Logs(Values, [line.Index]));
        int[] known = [.. Rows.Steps.Where(t => !double.IsNaN(column[t]))];
        return SimpleRegression.Fit(known.Select(t => (line.Standardised(column[t]), logs[t]))).B;
    }

    private double[] Logs(CovariateValues values, int[] covariates)
    {
        var (logs, slots) = (new double[values.Slots.Length], values.Slots);
        foreach (
            var alike in Terms
                .Where(each => covariates.Contains(each.Term.Feature.Covariate))
                .GroupBy(each => each.Term.Feature)
        )
        {
            var averages = alike.Key.Averages(values);
            foreach (var (term, _, coefficients) in alike)
            {
                for (var t = 0; t < logs.Length; t++)
                {
                    logs[t] += term.At(averages[t], slots[t]).Of(coefficients);
                }
            }
        }

        return logs;
    }

    private IEnumerable<(EffectTerm, SmoothTerm)> TermsOf(int covariate)
    {
        foreach (var feature in Feature.Of(covariate, Values))
        {
            var (averages, isOwn) = (feature.Averages(Values), feature.Window == Window.Step);
            var known = Array.FindAll(Array.ConvertAll(Rows.Steps, t => averages[t]), value => !float.IsNaN(value));
            if (
                known.Length < CovariateTerm.LeastValues
                || LinearSpline.Of(known, isOwn ? OwnKnots : OtherKnots) is not { } spline
            )
            {
                yield break;
            }

            var curve = new EffectTerm(feature, spline);
            EffectTerm[] terms =
                isOwn && Values.Interval.IsSubDaily
                    ? [curve, curve with { Cycle = Values.Interval.ShortSeason }]
                    : [curve];
            foreach (var term in terms)
            {
                yield return (term, term.On(averages, Values.Slots, Rows.Steps));
            }
        }
    }
}
