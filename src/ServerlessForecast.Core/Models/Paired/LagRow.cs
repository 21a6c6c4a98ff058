using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Paired;

/// <summary>One row of the lag matrix: how a series' deviation follows its own last one and the other's.</summary>
/// <param name="Dispersion">The κ of its one-step errors.</param>
/// <param name="Terms">The steps that it was estimated from.</param>
internal sealed record LagRow(double Own, double Cross, double Dispersion, int Terms)
{
    /// <summary>The most that a deviation may keep of itself from step to step.</summary>
    public const double MostPersistence = 0.99;

    // Reweighting ends once the weights move by less than the tolerance, or else at this guard.
    private const int MaxIterations = 20;
    private const double Tolerance = 1e-4;

    /// <summary>Of the seasonal mean. Without that floor, a few means near zero would decide all.</summary>
    private const double FloorDivisor = 4;

    // Weights of thinning are not negative. One from a quiet series to a busy one may well exceed 1.
    private static readonly ParameterSpace Space = new(
        [0, 0],
        [MostPersistence, double.PositiveInfinity],
        2,
        double.PositiveInfinity
    );

    public double? OwnError { get; init; }

    public double? CrossError { get; init; }

    /// <summary>
    /// Solves the quasi-likelihood equations Σ x (y − m) / V(m) = 0, with V(m) = m + κ m², by reweighted least squares.
    /// Given the step before, the errors are uncorrelated, so a pass takes linear time.
    /// </summary>
    /// <param name="other">Null for a series on its own.</param>
    public static LagRow Estimate(Deviations own, Deviations? other)
    {
        Term[] terms =
        [
            .. Enumerable
                .Range(1, own.Counts.Length - 1)
                .Select(t => new Term(own.Counts[t], own.Means[t], own[t - 1], other?[t - 1] ?? 0))
                .Where(term => !double.IsNaN(term.Count + term.Own + term.Cross)),
        ];
        var (counts, means) = (Array.ConvertAll(terms, term => term.Count), new double[terms.Length]);
        var row = new LagRow(0, 0, 0, terms.Length);
        for (var (iteration, change) = (0, 1.0); iteration < MaxIterations && change > Tolerance; iteration++)
        {
            for (var i = 0; i < terms.Length; i++)
            {
                means[i] = row.WorkingMean(terms[i]);
            }

            var next = (row with { Dispersion = Distributions.Dispersion.ByMoments(counts, means) }).Improved(terms);
            (row, change) = (next, Math.Abs(next.Own - row.Own) + Math.Abs(next.Cross - row.Cross));
        }

        return row;
    }

    /// <summary>The variance of a count about its one-step mean.</summary>
    public double Variance(double mean) => mean * (1 + (Dispersion * mean));

    private double Carried(Term term) => (Own * term.Own) + (Cross * term.Cross);

    /// <summary>The mean that sets a step's weight.</summary>
    private double WorkingMean(Term term) => Math.Max(term.Mean / FloorDivisor, term.Mean + Carried(term));

    private LagRow Improved(Term[] terms)
    {
        Products information = default,
            scores = default;
        double ownSlope = 0,
            crossSlope = 0;
        foreach (var term in terms)
        {
            var (weight, deviation) = (1 / Variance(WorkingMean(term)), term.Count - term.Mean);
            var score = weight * (deviation - Carried(term));
            information.Add(term, weight);
            scores.Add(term, score * score);
            ownSlope += weight * deviation * term.Own;
            crossSlope += weight * deviation * term.Cross;
        }

        var best = ConstrainedNewton.MaximiseQuadratic(
            Vector<double>.Build.Dense([ownSlope, crossSlope]),
            Matrix<double>.Build.DenseOfArray(information.ToArray()),
            Space
        );
        var errors = StandardErrors.Sandwich(information.ToArray(), scores.ToArray(), Space.Interior(best));
        return this with { Own = best[0], Cross = best[1], OwnError = errors[0], CrossError = errors[1] };
    }

    /// <summary>A count with its seasonal mean, and both deviations of the step before.</summary>
    private readonly record struct Term(double Count, double Mean, double Own, double Cross);

    private struct Products
    {
        private double own;
        private double mixed;
        private double cross;

        public void Add(Term term, double weight)
        {
            own += weight * term.Own * term.Own;
            mixed += weight * term.Own * term.Cross;
            cross += weight * term.Cross * term.Cross;
        }

        public readonly double[,] ToArray() =>
            new[,]
            {
                { own, mixed },
                { mixed, cross },
            };
    }
}
