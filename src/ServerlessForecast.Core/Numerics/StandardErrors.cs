using MathNet.Numerics.LinearAlgebra;

namespace ServerlessForecast.Core.Numerics;

internal static class StandardErrors
{
    /// <summary>
    /// The sandwich estimate, from I⁻¹ S I⁻¹ with I the information and S the sum of the scores' outer products
    /// (White 1982). It holds when the assumed distribution is wrong, as it usually is for real counts. A parameter
    /// outside <paramref name="interior"/>, or one that the data do not identify, gets null.
    /// </summary>
    public static double?[] Sandwich(double[,] information, double[,] scoreProducts, int[] interior)
    {
        var errors = new double?[information.GetLength(0)];
        if (interior.Length == 0 || interior.Any(i => !(information[i, i] > 0)))
        {
            return errors;
        }

        // Scaled to a unit diagonal, so that the condition number does not depend on the size of the counts.
        var scale = interior.Select(i => 1 / Math.Sqrt(information[i, i])).ToArray();
        Matrix<double> Scaled(double[,] matrix) =>
            Matrix<double>.Build.Dense(interior.Length, interior.Length, (i, j) =>
                matrix[interior[i], interior[j]] * scale[i] * scale[j]
            );
        var inverse = Scaled(information).Inverse();
        if (!(inverse.InfinityNorm() < 1e10))
        {
            return errors;
        }

        var covariance = inverse * Scaled(scoreProducts) * inverse;
        for (var i = 0; i < interior.Length; i++)
        {
            errors[interior[i]] = covariance[i, i] > 0 ? scale[i] * Math.Sqrt(covariance[i, i]) : null;
        }

        return errors;
    }
}
