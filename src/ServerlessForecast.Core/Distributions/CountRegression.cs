using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Numerics;
using Vector = System.Numerics.Vector;

namespace ServerlessForecast.Core.Distributions;

/// <summary>
/// A log-linear regression of counts, log mean = offset + Σ coefficient · column, with a normal prior on each
/// coefficient. It is fitted by iteratively reweighted least squares (McCullagh and Nelder 1989, section 2.5).
/// </summary>
/// <param name="columns">Each as long as <paramref name="counts"/>.</param>
internal sealed class CountRegression(ReadOnlyMemory<double>[] columns, ReadOnlyMemory<double> counts)
{
    /// <summary>A log mean beyond this comes from a wild step, and would overflow.</summary>
    private const double MaxLogMean = 50;

    /// <summary>Only a guard: scoring usually converges in a few steps.</summary>
    private const int MostIterations = 100;

    public CountRegression(IReadOnlyList<double[]> columns, double[] counts)
        : this([.. columns.Select(column => (ReadOnlyMemory<double>)column)], counts.AsMemory()) { }

    public ReadOnlyMemory<double> Offset { get; init; }

    /// <summary>How much each row counts; 1 if not given.</summary>
    public ReadOnlyMemory<double> Weights
    {
        get => field.IsEmpty ? field = Enumerable.Repeat(1.0, counts.Length).ToArray() : field;
        init;
    }

    /// <summary>The prior mean of each coefficient; 0 if not given.</summary>
    public double[] Prior { get; init; } = new double[columns.Length];

    /// <summary>The reciprocal of each prior's variance; 0, which is no prior, if not given.</summary>
    public double[] Precision { get; init; } = new double[columns.Length];

    /// <summary>The negative binomial's κ; 0 is the Poisson.</summary>
    public double Dispersion { get; init; }

    /// <summary>Where the coefficients must lie, the start included; anywhere if not given.</summary>
    public ParameterSpace? Space { get; init; }

    public double[] Means(double[] coefficients)
    {
        var means = new double[counts.Length];
        Combine(coefficients, means);
        foreach (ref var mean in means.AsSpan())
        {
            mean = Math.Exp(Math.Clamp(mean, -MaxLogMean, MaxLogMean));
        }

        return means;
    }

    /// <param name="tolerance">The search ends after a step that promised to raise the log-likelihood by less.</param>
    public double[] Fit(double[] start, double tolerance)
    {
        using var means = new Workspace(1, counts.Length);
        return Fit(start, tolerance, means[0].Span);
    }

    /// <summary>The same search, which also writes each row's fitted mean.</summary>
    public double[] Fit(double[] start, double tolerance, Span<double> means)
    {
        var point = Vector<double>.Build.DenseOfArray(start);
        var value = Evaluate(start, means);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var (gradient, information) = Derivatives(point.AsArray(), means);
            var step = Space is null
                ? Vector<double>.Build.Dense(
                    new Cholesky(start.Length, (i, j) => information[i, j]).Solve(gradient.AsArray())
                )
                : Vector<double>.Build.Dense(
                    ConstrainedNewton.BestPoint(
                        new(0, gradient.AsArray(), information.ToArray()),
                        point.AsArray(),
                        Space
                    )
                ) - point;
            var promise = gradient * step / 2;
            var isImproved = false;
            for (var length = 1.0; length > 1e-9 && !isImproved; length /= 3)
            {
                var trial = point + (length * step);
                var there = Evaluate(trial.AsArray(), means);
                isImproved = there >= value - (1e-13 * Math.Abs(value));
                (point, value) = isImproved ? (trial, there) : (point, value);
            }

            if (!isImproved)
            {
                Evaluate(point.AsArray(), means);
                break;
            }

            if (promise < tolerance + (1e-14 * Math.Abs(value)))
            {
                break;
            }
        }

        return point.AsArray();
    }

    /// <summary>The inverse of the Fisher information, priors included.</summary>
    public Matrix<double> Covariance(double[] coefficients) =>
        Derivatives(coefficients, Means(coefficients)).Information.Inverse();

    /// <summary>Writes offset + Σ coefficient · column.</summary>
    private void Combine(double[] coefficients, Span<double> sums)
    {
        sums.Clear();
        Offset.Span.CopyTo(sums);
        for (var j = 0; j < columns.Length; j++)
        {
            if (coefficients[j] != 0)
            {
                Lanes.AddScaled(columns[j].Span, coefficients[j], sums);
            }
        }
    }

    /// <summary>Writes the means, and returns the part of the log-posterior that depends on the coefficients.</summary>
    [MethodImpl(Lanes.Kernel)]
    private double Evaluate(double[] coefficients, Span<double> means)
    {
        Combine(coefficients, means);
        var actual = counts.Span;
        var weights = Weights.Span;
        var (sum, limit) = (Vector.Create(0.0), Vector.Create(MaxLogMean));
        for (var t = 0; t < actual.Length; t += Lanes.Width)
        {
            var (count, log) = (Lanes.At(actual, t), Vector.ClampNative(Lanes.At(means, t), -limit, limit));
            var mean = Vector.Exp(log);
            sum += Lanes.At(weights, t) * ((count * log) - CountLikelihood.Normaliser(count, mean, Dispersion));
            Lanes.Put(mean, means, t);
        }

        var penalty = coefficients.Select((each, j) => Precision[j] * (each - Prior[j]) * (each - Prior[j])).Sum();
        return Vector.Sum(sum) - (penalty / 2);
    }

    /// <summary>Writes each row's weight in the information, and its score over that weight.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Weigh(ReadOnlySpan<double> means, Span<double> curvatures, Span<double> errors)
    {
        var actual = counts.Span;
        var weights = Weights.Span;
        for (var t = 0; t < actual.Length; t += Lanes.Width)
        {
            var mean = Lanes.At(means, t);
            Lanes.Put(Lanes.At(weights, t) * mean / (Vector.Create(1.0) + (Dispersion * mean)), curvatures, t);
            Lanes.Put((Lanes.At(actual, t) - mean) / mean, errors, t);
        }
    }

    private (Vector<double> Gradient, Matrix<double> Information) Derivatives(
        double[] coefficients,
        ReadOnlySpan<double> means
    )
    {
        using var rows = new Workspace(2, counts.Length);
        Weigh(means, rows[0].Span, rows[1].Span);
        var (size, products) = (columns.Length, CrossProducts.Of([.. columns, rows[1]], rows[0].Span));

        // The relative ridge keeps the matrix invertible when huge counts swamp the priors of collinear columns.
        return (
            Vector<double>.Build.Dense(size, i => products[size, i] - (Precision[i] * (coefficients[i] - Prior[i]))),
            Matrix<double>.Build.Dense(size, size, (i, j) =>
                i == j ? (products[i, i] * (1 + 1e-12)) + Precision[i] : products[i, j]
            )
        );
    }
}
