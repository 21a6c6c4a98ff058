using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// A log-linear regression of counts, log mean = offset + Σ coefficient · column, with a normal prior on each
/// coefficient. It is fitted by iteratively reweighted least squares (McCullagh and Nelder 1989, section 2.5).
/// </summary>
/// <param name="columns">Each as long as <paramref name="counts"/>.</param>
internal sealed class CountRegression(IReadOnlyList<double[]> columns, double[] counts)
{
    /// <summary>A log mean beyond this comes from a wild step, and would overflow.</summary>
    private const double MaxLogMean = 50;

    public double[]? Offset { get; init; }

    /// <summary>How much each row counts; 1 if not given.</summary>
    public double[]? Weights { get; init; }

    /// <summary>The prior mean of each coefficient; 0 if not given.</summary>
    public double[] Prior { get; init; } = new double[columns.Count];

    /// <summary>The reciprocal of each prior's variance; 0, which is no prior, if not given.</summary>
    public double[] Precision { get; init; } = new double[columns.Count];

    /// <summary>The negative binomial's κ; 0 is the Poisson.</summary>
    public double Dispersion { get; init; }

    /// <summary>
    /// The vector exponential rounds differently on short arrays, so a forecast would depend on its length.
    /// </summary>
    public double[] Means(double[] coefficients) => Array.ConvertAll(LogMeans(coefficients), Math.Exp);

    /// <param name="tolerance">The search ends after a step that promised to raise the log-likelihood by less.</param>
    public double[] Fit(double[] start, double tolerance)
    {
        var point = Vector<double>.Build.DenseOfArray(start);
        var (value, means) = Evaluate(start);
        for (var iteration = 0; iteration < 100; iteration++)
        {
            var (gradient, information) = Derivatives(point.AsArray(), means);
            var step = information.Solve(gradient);
            var promise = gradient * step / 2;
            var isImproved = false;
            for (var length = 1.0; length > 1e-9 && !isImproved; length /= 3)
            {
                var trial = point + (length * step);
                var there = Evaluate(trial.AsArray());
                isImproved = there.Value >= value - (1e-13 * Math.Abs(value));
                (point, (value, means)) = isImproved ? (trial, there) : (point, (value, means));
            }

            if (!isImproved || promise < tolerance + (1e-14 * Math.Abs(value)))
            {
                break;
            }
        }

        return point.AsArray();
    }

    /// <summary>The inverse of the Fisher information, priors included.</summary>
    public Matrix<double> Covariance(double[] coefficients) =>
        Derivatives(coefficients, Means(coefficients)).Information.Inverse();

    private double[] LogMeans(double[] coefficients)
    {
        var sum = (double[]?)Offset?.Clone() ?? new double[counts.Length];
        for (var j = 0; j < columns.Count; j++)
        {
            TensorPrimitives.MultiplyAdd(columns[j], coefficients[j], sum, sum);
        }

        TensorPrimitives.Clamp(sum, -MaxLogMean, MaxLogMean, sum);
        return sum;
    }

    /// <summary>The part of the log-posterior that depends on the coefficients.</summary>
    private (double Value, double[] Means) Evaluate(double[] coefficients)
    {
        var logMeans = LogMeans(coefficients);
        var means = new double[counts.Length];
        TensorPrimitives.Exp(logMeans, means);
        var value = -coefficients.Select((each, j) => Precision[j] * (each - Prior[j]) * (each - Prior[j])).Sum() / 2;
        for (var t = 0; t < counts.Length; t++)
        {
            var normaliser =
                Dispersion == 0 ? means[t] : (counts[t] + (1 / Dispersion)) * Math.Log(1 + (Dispersion * means[t]));
            value += (Weights?[t] ?? 1) * ((counts[t] * logMeans[t]) - normaliser);
        }

        return (value, means);
    }

    private (Vector<double> Gradient, Matrix<double> Information) Derivatives(double[] coefficients, double[] means)
    {
        var (scores, curvatures, weighted) = (
            new double[counts.Length],
            new double[counts.Length],
            new double[counts.Length]
        );
        for (var t = 0; t < counts.Length; t++)
        {
            var weight = (Weights?[t] ?? 1) / (1 + (Dispersion * means[t]));
            (scores[t], curvatures[t]) = (weight * (counts[t] - means[t]), weight * means[t]);
        }

        var gradient = Vector<double>.Build.Dense(columns.Count);
        var information = Matrix<double>.Build.Dense(columns.Count, columns.Count);
        for (var i = 0; i < columns.Count; i++)
        {
            gradient[i] = TensorPrimitives.Dot(columns[i], scores) - (Precision[i] * (coefficients[i] - Prior[i]));
            TensorPrimitives.Multiply(columns[i], curvatures, weighted);
            for (var j = 0; j <= i; j++)
            {
                information[i, j] = information[j, i] = TensorPrimitives.Dot(weighted, columns[j]);
            }

            // The relative ridge keeps the matrix invertible when huge counts swamp the priors of collinear columns.
            information[i, i] = (information[i, i] * (1 + 1e-12)) + Precision[i];
        }

        return (gradient, information);
    }
}
