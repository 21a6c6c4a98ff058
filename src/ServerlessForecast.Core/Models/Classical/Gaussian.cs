using System.Numerics.Tensors;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>
/// Gaussian likelihoods with the variance profiled out. Errors that are scaled by their own standard deviations over
/// the geometric mean of those make maximum likelihood a problem of least squares.
/// </summary>
internal static class Gaussian
{
    /// <summary>Stands for an error at parameters that are not valid, in units of the series' spread.</summary>
    private const double Huge = 1e10;

    /// <summary>Keeps the likelihood of a perfect fit finite, and lets the simplest perfect fit win.</summary>
    private const double LeastVariance = 1e-14;

    public static Likelihood Likelihood(ReadOnlySpan<double> errors, int terms, int parameters, double scale)
    {
        var variance = Math.Max(TensorPrimitives.SumOfSquares<double>(errors) / terms, LeastVariance * scale * scale);
        return new Likelihood(-terms * (Math.Log(2 * Math.PI * variance) + 1) / 2, parameters, terms);
    }

    /// <summary>AIC corrected for a small sample (Hurvich and Tsai 1989); infinite if it is too small.</summary>
    public static double Aicc(Likelihood likelihood) =>
        likelihood is (var value, var k, var n) && n > k + 1 && double.IsFinite(value)
            ? likelihood.Aic + (2.0 * k * (k + 1) / (n - k - 1))
            : double.PositiveInfinity;

    /// <summary>The point of highest likelihood, which is the start if the errors there are not finite.</summary>
    /// <param name="tolerance">The search ends when a step promises less log-likelihood than about this.</param>
    public static double[] Maximise(
        LeastSquares.Residuals errors,
        int rows,
        double[] start,
        ParameterSpace space,
        double tolerance
    )
    {
        using var first = new Workspace(1, rows);
        errors(start, first[0].Span);
        var variance = TensorPrimitives.SumOfSquares<double>(first[0].Span) / rows;
        if (start.Length == 0 || !double.IsNormal(variance))
        {
            return start;
        }

        void Standardised(double[] point, Span<double> found)
        {
            if (point != start)
            {
                errors(point, found);
            }

            TensorPrimitives.Multiply(point == start ? first[0].Span : found, 1 / Math.Sqrt(variance), found);
            if (!(TensorPrimitives.SumOfSquares<double>(found) < Huge * Huge))
            {
                found.Fill(Huge);
            }
        }

        return LeastSquares.Minimise(Standardised, rows, start, space, tolerance);
    }
}
