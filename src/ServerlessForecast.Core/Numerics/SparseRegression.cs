using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// Weighted least squares with normal priors on the first coefficients and Laplace priors on the rest, which makes
/// most of those exactly zero (the lasso of Tibshirani 1996).
/// </summary>
internal sealed class SparseRegression
{
    private readonly Matrix<double> information;
    private readonly int smooth;

    /// <param name="weights">One over the variance of each response.</param>
    /// <param name="priors">The standard deviations of the normal priors.</param>
    /// <param name="scale">The scale of the Laplace priors.</param>
    public SparseRegression(double[][] columns, double[] responses, double[] weights, double[] priors, double scale)
    {
        var products = CrossProducts.Of([.. columns.Select(column => (ReadOnlyMemory<double>)column)], weights);
        (smooth, information) = (priors.Length, Matrix<double>.Build.DenseOfArray(products));
        var (score, weighted) = (Vector<double>.Build.Dense(columns.Length), new double[weights.Length]);
        for (var i = 0; i < columns.Length; i++)
        {
            TensorPrimitives.Multiply(columns[i], weights, weighted);
            score[i] = TensorPrimitives.Dot<double>(weighted, responses);

            // The last factor keeps collinear columns apart when the data are so exact that the prior is lost.
            information[i, i] = (information[i, i] + (i < smooth ? 1 / (priors[i] * priors[i]) : 0)) * (1 + 1e-11);
        }

        var factor = new Cholesky(smooth, (i, j) => information[i, j]);
        Vector<double> Solve(Vector<double> b) => Vector<double>.Build.Dense(factor.Solve(b.ToArray()));

        var (dense, rest) = (Solve(score.SubVector(0, smooth)), columns.Length - smooth);
        if (rest == 0)
        {
            Coefficients = [.. dense];
            return;
        }

        // With the first coefficients profiled out, a small lasso remains.
        var cross = information.SubMatrix(0, smooth, smooth, rest);
        var response = Matrix<double>.Build.DenseOfColumnVectors(cross.EnumerateColumns().Select(Solve));
        var sparse = Lasso(
            score.SubVector(smooth, rest) - cross.TransposeThisAndMultiply(dense),
            information.SubMatrix(smooth, rest, smooth, rest) - cross.TransposeThisAndMultiply(response),
            1 / scale
        );
        Coefficients = [.. dense - (response * sparse), .. sparse];
    }

    /// <summary>The posterior's mode.</summary>
    public double[] Coefficients { get; }

    /// <summary>The posterior standard deviations of the first coefficients, given which others are zero.</summary>
    public double?[] StandardErrors()
    {
        int[] kept = [.. Enumerable.Range(0, Coefficients.Length).Where(i => i < smooth || Coefficients[i] != 0)];
        var part = Matrix<double>.Build.Dense(kept.Length, kept.Length, (i, j) => information[kept[i], kept[j]]);
        return [.. part.Inverse().Diagonal().Take(smooth).Select(each => each > 0 ? Math.Sqrt(each) : (double?)null)];
    }

    /// <summary>With each coefficient as a difference of two that are not negative, the penalty is linear.</summary>
    private static Vector<double> Lasso(Vector<double> slope, Matrix<double> curvature, double penalty)
    {
        var size = slope.Count;
        int Sign(int i) => i < size ? 1 : -1;
        var parts = ConstrainedNewton.MaximiseQuadratic(
            Vector<double>.Build.Dense(2 * size, i => (Sign(i) * slope[i % size]) - penalty),
            Matrix<double>.Build.Dense(2 * size, 2 * size, (i, j) => Sign(i) * Sign(j) * curvature[i % size, j % size]),
            ParameterSpace.Box(2 * size, 0, double.PositiveInfinity)
        );
        return Vector<double>.Build.Dense(size, i => parts[i] - parts[i + size]);
    }
}
