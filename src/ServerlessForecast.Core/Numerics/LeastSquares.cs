using MathNet.Numerics.LinearAlgebra;

namespace ServerlessForecast.Core.Numerics;

internal static class LeastSquares
{
    /// <summary>
    /// The point of the space with the least sum of squared residuals, by the Gauss–Newton method. Derivatives are
    /// central differences, so the parameters should be of order one and the residuals cheap.
    /// </summary>
    public static double[] Minimise(Func<double[], double[]> residuals, double[] start, ParameterSpace space)
    {
        const double Step = 1e-6;
        Quadratic Expand(double[] point)
        {
            Vector<double> At(int moved, double by) =>
                Vector<double>.Build.Dense(residuals([.. point.Select((value, i) => i == moved ? value + by : value)]));
            var here = At(0, 0);
            var jacobian = Matrix<double>.Build.DenseOfColumnVectors(
                point.Select((_, i) => (At(i, Step) - At(i, -Step)) / (2 * Step))
            );
            return new Quadratic(
                -(here * here) / 2,
                (-jacobian.TransposeThisAndMultiply(here)).ToArray(),
                jacobian.TransposeThisAndMultiply(jacobian).ToArray()
            );
        }

        return ConstrainedNewton.Maximise(Expand, start, space, 1e-12).Point;
    }
}
