using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ServerlessForecast.Core.Numerics;

/// <summary>Nelder–Mead search between bounds, for a cost that has no derivatives.</summary>
internal static class BoxSearch
{
    /// <summary>The size of the first simplex, in radians: about a tenth of each range.</summary>
    private const double FirstStep = 0.15;

    /// <returns>The best point that was tried, whether or not the search converged.</returns>
    public static double[] Minimise(
        Func<double[], double> cost,
        double[] start,
        double[] lower,
        double[] upper,
        double tolerance,
        int maxEvaluations
    )
    {
        // x = lower + (upper − lower) sin² u maps every u into the box, and makes a bound an ordinary minimum.
        var (best, least) = (start, cost(start));
        var scale = least > 0 ? least : 1;
        var objective = ObjectiveFunction.Value(angles =>
        {
            var point = new double[angles.Count];
            for (var i = 0; i < point.Length; i++)
            {
                var sine = Math.Sin(angles[i]);
                point[i] = lower[i] + ((upper[i] - lower[i]) * sine * sine);
            }

            var value = cost(point);
            (best, least) = value < least ? (point, value) : (best, least);
            return value / scale;
        });
        var origin = Vector<double>.Build.Dense(start.Length, i =>
            upper[i] > lower[i] ? Math.Asin(Math.Sqrt((start[i] - lower[i]) / (upper[i] - lower[i]))) : 0
        );
        try
        {
            NelderMeadSimplex.Minimum(
                objective,
                origin,
                Vector<double>.Build.Dense(start.Length, FirstStep),
                tolerance,
                maxEvaluations
            );
        }
        catch (MaximumIterationsException)
        {
            // The best point so far is a valid answer.
        }

        return best;
    }
}
