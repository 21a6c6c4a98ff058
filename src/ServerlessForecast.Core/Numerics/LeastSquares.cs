namespace ServerlessForecast.Core.Numerics;

internal static class LeastSquares
{
    /// <summary>Of the forward differences: near the root of the machine's precision.</summary>
    private const double Step = 1e-7;

    /// <summary>Writes the residuals at a point.</summary>
    public delegate void Residuals(double[] point, Span<double> residuals);

    /// <summary>
    /// The point of the space with the least sum of squared residuals, by the Gauss–Newton method. Derivatives are
    /// forward differences, so the parameters should be of order one.
    /// </summary>
    /// <param name="tolerance">The search ends when a step promises to lower the sum by less than this.</param>
    public static double[] Minimise(
        Residuals residuals,
        int rows,
        double[] start,
        ParameterSpace space,
        double tolerance
    )
    {
        // A column of changes for each parameter, and then the residuals themselves.
        var size = start.Length;
        using var columns = new Workspace(size + 1, rows);
        Quadratic Expand(double[] point)
        {
            residuals(point, columns[size].Span);
            for (var i = 0; i < size; i++)
            {
                var moved = (double[])point.Clone();
                moved[i] += Step;
                residuals(moved, columns[i].Span);
                Lanes.AddScaled(columns[size].Span, -1, columns[i].Span);
            }

            var products = CrossProducts.Of(columns.Take(size + 1, rows));
            var (gradient, information) = (new double[size], new double[size, size]);
            for (var i = 0; i < size; i++)
            {
                gradient[i] = -products[size, i] / Step;
                for (var j = 0; j < size; j++)
                {
                    information[i, j] = products[i, j] / (Step * Step);
                }
            }

            return new Quadratic(-products[size, size] / 2, gradient, information);
        }

        return ConstrainedNewton.Maximise(new SecantCorrection(Expand).At, start, space, tolerance).Point;
    }
}
