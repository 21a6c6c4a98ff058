using System.Numerics.Tensors;

namespace ServerlessForecast.Core.Numerics;

internal static class LeastSquares
{
    private const double Step = 1e-7;

    /// <summary>
    /// The point of the space with the least sum of squared residuals, by the Gauss–Newton method. Derivatives are
    /// forward differences, so the parameters should be of order one.
    /// </summary>
    /// <param name="residuals">Returns a new array at each call.</param>
    /// <param name="tolerance">The search ends when a step promises to lower the sum by less than this.</param>
    public static double[] Minimise(
        Func<double[], double[]> residuals,
        double[] start,
        ParameterSpace space,
        double tolerance
    )
    {
        Quadratic Expand(double[] point)
        {
            var here = residuals(point);
            var (slopes, information) = (new double[point.Length][], new double[point.Length, point.Length]);
            for (var i = 0; i < point.Length; i++)
            {
                var moved = (double[])point.Clone();
                moved[i] += Step;
                slopes[i] = residuals(moved);
                TensorPrimitives.Subtract(slopes[i], here, slopes[i]);
                for (var j = 0; j <= i; j++)
                {
                    information[i, j] = information[j, i] = TensorPrimitives.Dot(slopes[i], slopes[j]) / (Step * Step);
                }
            }

            return new Quadratic(
                -TensorPrimitives.SumOfSquares(here) / 2,
                [.. slopes.Select(slope => -TensorPrimitives.Dot(slope, here) / Step)],
                information
            );
        }

        return ConstrainedNewton.Maximise(Expand, start, space, tolerance).Point;
    }
}
