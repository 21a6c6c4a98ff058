using System.Numerics.Tensors;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Additive;

/// <summary>
/// A generalised additive model of counts, log mean = log offset + Σ terms, by Fisher scoring on the quasi-likelihood.
/// Each term's prior variance is estimated too (Schall 1991), so one that explains nothing is shrunk to zero.
/// </summary>
internal sealed class AdditiveRegression
{
    /// <summary>A term's variance is shrunk towards this, by one degree of freedom.</summary>
    private const double LeastVariance = 1e-4;

    /// <summary>No step raises a log mean by more, since scoring overshoots from below.</summary>
    private const double LongestStep = 2;

    // Of the candidates, so many enter at most, and each must gain this much in twice the log likelihood. On real
    // hires and cycle counts, more of them cost time and scored no better.
    private const int MostAdmitted = 8;
    private const double LeastGain = 2;

    private readonly List<SmoothTerm> terms = [];
    private readonly List<double> variances = [];
    private double[] coefficients = [];
    private int[] starts = [0];
    private Cholesky factor = null!;

    /// <param name="days">The rows of each day.</param>
    /// <param name="given">The terms that are always in the model.</param>
    /// <param name="candidates">Those that enter only if they explain what the others leave.</param>
    public AdditiveRegression(
        double[] counts,
        double[] offsets,
        Stretch[] days,
        VarianceFunction noise,
        IEnumerable<SmoothTerm> given,
        IEnumerable<SmoothTerm> candidates
    )
    {
        Means = [.. offsets];
        Add(given);
        Errors = DayErrors.Start(counts, days, Means, noise);

        Refine();
        Add(Best(candidates));
        Refine();
        Score();
    }

    public DayErrors Errors { get; private set; }

    public double[] Means { get; }

    public bool Has(SmoothTerm term) => terms.Contains(term);

    public double[] CoefficientsOf(SmoothTerm term) => coefficients[RangeOf(terms.IndexOf(term))];

    /// <summary>The posterior variance of Σ weights · coefficients over some terms.</summary>
    public double VarianceOf(IEnumerable<(SmoothTerm Term, double[] Weights)> parts)
    {
        var contrast = new double[coefficients.Length];
        foreach (var (term, weights) in parts)
        {
            weights.CopyTo(contrast, starts[terms.IndexOf(term)]);
        }

        return TensorPrimitives.SumOfSquares<double>(factor.Whiten(contrast));
    }

    private Range RangeOf(int j) => starts[j]..starts[j + 1];

    private void Add(IEnumerable<SmoothTerm> added)
    {
        var logs = new double[Means.Length];
        foreach (var term in added)
        {
            terms.Add(term);
            variances.Add(term.Variance);
            coefficients = [.. coefficients, .. term.Start ?? new double[term.Size]];
            term.Evaluate(coefficients.AsSpan(^term.Size), logs);
        }

        starts = Information.Starts(terms);
        Move(logs, 1);
    }

    /// <summary>
    /// By a score test of each one alone, less half the Occam factor. Half, since the test lets no other term move, and
    /// so understates the gain.
    /// </summary>
    private SmoothTerm[] Best(IEnumerable<SmoothTerm> candidates)
    {
        var scores = Errors.Scores(Means);
        double Gain(SmoothTerm term)
        {
            var (score, information) = (new double[term.Size], Information.Of([term], Errors));
            term.Project(0, scores, score);
            var prior = new Cholesky(term.Size, (a, b) => term.Penalty[a, b] / term.Variance);
            var posterior = new Cholesky(term.Size, (a, b) => information[a, b] + (term.Penalty[a, b] / term.Variance));
            return TensorPrimitives.SumOfSquares<double>(posterior.Whiten(score))
                - ((posterior.LogDeterminant - prior.LogDeterminant) / 2);
        }

        return
        [
            .. (
                from term in candidates
                let gain = Gain(term)
                where gain > LeastGain
                orderby gain descending
                select term
            ).Take(MostAdmitted),
        ];
    }

    private void Refine()
    {
        Score();
        Errors = Errors.Refit(Means, EstimateVariances());
    }

    /// <summary>The matrix costs far more than a step, so it serves for two.</summary>
    private void Score()
    {
        var information = Information.Of(terms, Errors);
        foreach (var (j, term) in terms.Index())
        {
            for (var a = 0; a < term.Size; a++)
            {
                for (var b = 0; b <= a; b++)
                {
                    information[starts[j] + a, starts[j] + b] += term.Penalty[a, b] / variances[j];
                }
            }
        }

        factor = new Cholesky(coefficients.Length, (a, b) => information[a, b]);
        Step();
        Step();
    }

    private void Step()
    {
        var (scores, gradient, logs) = (
            Errors.Scores(Means),
            new double[coefficients.Length],
            new double[Means.Length]
        );
        foreach (var (j, term) in terms.Index())
        {
            term.Project(0, scores, gradient.AsSpan(RangeOf(j)));
            Lanes.AddScaled(
                term.Penalised(coefficients.AsSpan(RangeOf(j))),
                -1 / variances[j],
                gradient.AsSpan(starts[j])
            );
        }

        var step = factor.Solve(gradient);
        foreach (var (j, term) in terms.Index())
        {
            term.Evaluate(step.AsSpan(RangeOf(j)), logs);
        }

        var length = LongestStep / Math.Max(LongestStep, TensorPrimitives.Max<double>(logs));
        Lanes.AddScaled(step, length, coefficients);
        Move(logs, length);
    }

    private void Move(double[] logs, double length)
    {
        for (var i = 0; i < logs.Length; i++)
        {
            Means[i] = Math.Max(1e-9, Means[i] * Math.Exp(length * logs[i]));
        }
    }

    /// <summary>Each is β′ P β over the term's effective degrees of freedom.</summary>
    /// <returns>The sum of those over the daily terms.</returns>
    private double EstimateVariances()
    {
        var daily = 0.0;
        foreach (var (j, term) in terms.Index())
        {
            var freedom = Math.Max(0, term.Size - (PenaltyTrace(j) / variances[j]));
            var own = coefficients.AsSpan(RangeOf(j));
            variances[j] = term.IsFixed
                ? term.Variance
                : (TensorPrimitives.Dot<double>(term.Penalised(own), own) + LeastVariance) / (freedom + 1);
            daily += term.IsDaily ? freedom : 0;
        }

        return daily;
    }

    /// <summary>The trace of a term's penalty times its posterior covariance.</summary>
    private double PenaltyTrace(int j)
    {
        var (penalty, trace) = (terms[j].Penalty, 0.0);
        var (unit, columns) = (new double[coefficients.Length], new double[terms[j].Size][]);
        for (var a = 0; a < columns.Length; a++)
        {
            unit[starts[j] + a] = 1;
            columns[a] = factor.Whiten(unit);
            unit[starts[j] + a] = 0;
            for (var b = 0; b <= a; b++)
            {
                if (penalty[a, b] != 0)
                {
                    trace += (a == b ? 1 : 2) * penalty[a, b] * TensorPrimitives.Dot<double>(columns[a], columns[b]);
                }
            }
        }

        return trace;
    }
}
