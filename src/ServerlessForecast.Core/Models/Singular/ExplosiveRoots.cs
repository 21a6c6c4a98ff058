using System.Numerics;
using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>
/// Noise pushes a few roots of a long recurrence just outside the unit circle. They are found by Newton's method,
/// since all the eigenvalues of a companion matrix would cost more than the rest of the fit.
/// </summary>
internal static class ExplosiveRoots
{
    /// <summary>Newton's method converges quickly from a start near a root, and other starts are not wanted.</summary>
    private const int MostSteps = 12;

    /// <summary>A smaller step has found a root, and a smaller imaginary part is rounding.</summary>
    private const double Precision = 1e-9;

    /// <summary>The recurrence with no root beyond a modulus. Those that were go to the unit circle.</summary>
    /// <param name="weights">Of lags 1, 2 and so on.</param>
    public static double[] Removed(double[] weights, double limit)
    {
        // The roots lie about 2π / order apart, so a start at every such angle is near each of them.
        var isExplosive = LagPolynomial.HasRootWithin(weights, 1 / limit);
        for (var (k, starts) = (0, weights.Length / 2); k <= starts && isExplosive; k++)
        {
            var start = Complex.FromPolarCoordinates(limit + (1.0 / weights.Length), Math.PI * k / Math.Max(1, starts));
            if (RootFrom(weights, start) is { } root && root.Magnitude > limit)
            {
                weights = LagPolynomial.Multiply(Divide(weights, Factor(root)), Factor(root / root.Magnitude), 1);
                isExplosive = LagPolynomial.HasRootWithin(weights, 1 / limit);
            }
        }

        // If one was missed, all are shrunk: scaling the weight of lag k by dᵏ scales every root by d.
        for (var damping = 1 / limit; isExplosive; damping *= damping)
        {
            weights = [.. weights.Select((weight, k) => weight * Math.Pow(damping, k + 1))];
            isExplosive = LagPolynomial.HasRootWithin(weights, 1 / limit);
        }

        return weights;
    }

    /// <summary>The weights of the shortest real recurrence with this root.</summary>
    private static double[] Factor(Complex root) =>
        Math.Abs(root.Imaginary) < Precision ? [root.Real] : [2 * root.Real, -root.Magnitude * root.Magnitude];

    private static double[] Divide(double[] weights, double[] factor)
    {
        double[] quotient = [-1, .. weights.AsSpan(..^factor.Length)];
        for (var k = 1; k < quotient.Length; k++)
        {
            for (var j = 0; j < Math.Min(k, factor.Length); j++)
            {
                quotient[k] += factor[j] * quotient[k - 1 - j];
            }
        }

        return quotient[1..];
    }

    /// <summary>The search is on the polynomial in 1/z, which stays small outside the circle.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static Complex? RootFrom(double[] weights, Complex start)
    {
        var inverse = 1 / start;
        for (var step = 0; step < MostSteps; step++)
        {
            var (value, slope) = (Complex.Zero, Complex.Zero);
            for (var k = weights.Length; k >= 0; k--)
            {
                (value, slope) = ((value * inverse) + (k == 0 ? 1 : -weights[k - 1]), (slope * inverse) + value);
            }

            var move = value / slope;
            inverse -= move;
            if (move.Magnitude < Precision)
            {
                return 1 / inverse;
            }

            // Most starts lead to a root inside the circle, which is plain once the steps are too short to leave it.
            if (inverse.Magnitude - move.Magnitude > 1)
            {
                break;
            }
        }

        return null;
    }
}
