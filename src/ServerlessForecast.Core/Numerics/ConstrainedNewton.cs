using MathNet.Numerics.LinearAlgebra;

namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// Newton's method inside a <see cref="ParameterSpace"/>. MathNet's optimisers take bounds but no limit on a sum,
/// which stationarity needs. Each step maximises the local quadratic by the active-set method (Nocedal and Wright
/// 2006, section 16.5), so a parameter that belongs on a bound lands exactly on it.
/// </summary>
internal static class ConstrainedNewton
{
    /// <summary>Only a guard: the tolerance usually ends a search long before.</summary>
    private const int MaxIterations = 200;

    /// <summary>Of the promised gain, what a step must deliver: the usual constant of Armijo's condition.</summary>
    private const double ArmijoShare = 1e-4;

    /// <param name="start">A point inside the space.</param>
    /// <param name="tolerance">The search ends when a step promises less gain than this.</param>
    public static (double[] Point, Quadratic At) Maximise(
        Func<double[], Quadratic> objective,
        double[] start,
        ParameterSpace space,
        double tolerance = 1e-8
    )
    {
        var (point, at) = (start, objective(start));
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var target = BestPoint(at, point, space);
            var promise = point.Select((from, i) => at.Gradient[i] * (target[i] - from)).Sum();
            if (!(promise > tolerance + (1e-14 * Math.Abs(at.Value))))
            {
                break;
            }

            var improved = false;
            for (var length = 1.0; length > 1e-7 && !improved; length /= 3)
            {
                var trial = length == 1 ? target : [.. point.Select((from, i) => from + (length * (target[i] - from)))];
                var there = objective(trial);
                improved = there.Value >= at.Value + (ArmijoShare * length * promise);
                (point, at) = improved ? (trial, there) : (point, at);
            }

            if (!improved)
            {
                break;
            }
        }

        return (point, at);
    }

    /// <summary>Maximises slope′ x − x′ curvature x / 2, in a space that holds the origin.</summary>
    public static double[] MaximiseQuadratic(Vector<double> slope, Matrix<double> curvature, ParameterSpace space) =>
        BestPoint(new Quadratic(0, slope.ToArray(), curvature.ToArray()), new double[slope.Count], space);

    /// <summary>The point of the space where the quadratic about <paramref name="centre"/> is highest.</summary>
    public static double[] BestPoint(Quadratic quadratic, double[] centre, ParameterSpace space)
    {
        var size = centre.Length;
        var information = PositiveDefinite(quadratic.Information);
        var point = (double[])centre.Clone();
        var isHeld = point.Select((value, i) => value <= space.Lower[i] || value >= space.Upper[i]).ToArray();
        var isSumHeld = false;
        double[] Slope()
        {
            var slope = quadratic.Gradient.AsSpan().ToArray();
            for (var i = 0; i < size; i++)
            {
                for (var j = 0; j < size; j++)
                {
                    slope[i] -= information[i, j] * (point[j] - centre[j]);
                }
            }

            return slope;
        }

        for (var change = 0; change < 10 * (size + 1); change++)
        {
            var (step, sumPrice) = FreeStep(information, Slope(), isHeld, isSumHeld ? space.SumFrom : size);
            var (length, blocker) = LongestStep(point, step, space, isSumHeld);
            for (var i = 0; i < size; i++)
            {
                point[i] = Math.Clamp(point[i] + (length * step[i]), space.Lower[i], space.Upper[i]);
            }

            if (blocker == size)
            {
                isSumHeld = true;
            }
            else if (blocker >= 0)
            {
                isHeld[blocker] = true;
                point[blocker] = step[blocker] < 0 ? space.Lower[blocker] : space.Upper[blocker];
            }
            else if (sumPrice < 0)
            {
                isSumHeld = false;
            }
            else
            {
                // The best point on this face is reached. Release the bound that pulls hardest into the space.
                var slope = Slope();
                double Pull(int i) =>
                    !isHeld[i]
                        ? 0
                        : (slope[i] - (i >= space.SumFrom ? sumPrice : 0))
                            * (point[i] <= space.Lower[i] ? 1 : -1)
                            / Math.Sqrt(information[i, i]);
                var release = Enumerable.Range(0, size).MaxBy(Pull);
                if (Pull(release) < 1e-10)
                {
                    break;
                }

                isHeld[release] = false;
            }
        }

        return point;
    }

    /// <summary>
    /// The Newton step in the free parameters that keeps the sum of those from <paramref name="sumFrom"/> on as it
    /// is, and that constraint's Lagrange multiplier.
    /// </summary>
    private static (double[] Step, double SumPrice) FreeStep(
        double[,] information,
        double[] slope,
        bool[] isHeld,
        int sumFrom
    )
    {
        var size = isHeld.Length;
        var factor = new Cholesky(size, (i, j) => isHeld[i] || isHeld[j] ? (i == j ? 1 : 0) : information[i, j]);
        var summed = new double[size];
        for (var i = 0; i < size; i++)
        {
            (slope[i], summed[i]) = isHeld[i] ? (0, 0) : (slope[i], i >= sumFrom ? 1 : 0);
        }

        var step = factor.Solve(slope);
        if (!summed.Contains(1))
        {
            return (step, 0);
        }

        var correction = factor.Solve(summed);
        var price = step[sumFrom..].Sum() / correction[sumFrom..].Sum();
        for (var i = 0; i < size; i++)
        {
            step[i] -= price * correction[i];
        }

        // A lone free term of the sum cannot move. Left to rounding, it could fall back on its bound for ever.
        if (summed.Count(1) == 1)
        {
            step[summed.IndexOf(1)] = 0;
        }

        return (step, price);
    }

    /// <summary>
    /// The share of a step that stays in the space, and what stops it: a parameter, the sum or (−1) nothing.
    /// </summary>
    private static (double Length, int Blocker) LongestStep(
        double[] point,
        double[] step,
        ParameterSpace space,
        bool isSumHeld
    )
    {
        var (length, blocker) = (1.0, -1);
        for (var i = 0; i < point.Length; i++)
        {
            var room = step[i] == 0 ? 1 : ((step[i] < 0 ? space.Lower[i] : space.Upper[i]) - point[i]) / step[i];
            (length, blocker) = room < length ? (room, i) : (length, blocker);
        }

        var rise = step.Skip(space.SumFrom).Sum();
        var sumRoom = !isSumHeld && rise > 0 ? Math.Max(0, space.Slack(point)) / rise : 1;
        return sumRoom < length ? (sumRoom, point.Length) : (length, blocker);
    }

    /// <summary>Raises the diagonal as little as makes the matrix positive definite (Marquardt 1963).</summary>
    private static double[,] PositiveDefinite(double[,] information)
    {
        var (size, raised) = (information.GetLength(0), (double[,])information.Clone());
        for (var ridge = 1e-10; ridge < 1e200; ridge *= 10)
        {
            for (var i = 0; i < size; i++)
            {
                raised[i, i] = information[i, i] + (ridge * Math.Max(Math.Abs(information[i, i]), 1e-100));
            }

            if (new Cholesky(size, (i, j) => raised[i, j]).IsPositiveDefinite)
            {
                return raised;
            }
        }

        throw new ArithmeticException("The likelihood's derivatives are not finite.");
    }
}
