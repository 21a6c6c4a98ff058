using System.Numerics;
using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// The probability that an INAR(p) process moves to a count y from lagged counts x, with exact derivatives. It is
/// the coefficient of sʸ in G(s) = exp(λ (s − 1)) Π (1 − αᵢ + αᵢ s)^xᵢ. A parameter vector holds λ and then the α.
/// </summary>
/// <remarks>
/// <see cref="InarConvolution"/> takes time in proportion to y². This takes Cauchy's integral for the coefficient
/// instead, by the trapezoidal rule on the circle through the saddle point (Bornemann 2011). There the integrand
/// has one narrow peak and no cancellation, so about ten nodes give nine digits whatever the size of the counts.
/// Each lane of a vector takes a transition of its own.
/// </remarks>
internal sealed class InarTransition(int order)
{
    private readonly ComplexLanes[] ratios = new ComplexLanes[order + 1];
    private readonly Vector<double>[] survival = new Vector<double>[order];
    private readonly Vector<long>[] trials = new Vector<long>[order];

    /// <summary>The derivatives of the last probabilities P, each divided by P.</summary>
    public Vector<double>[] First { get; } = new Vector<double>[order + 1];

    /// <summary>Their second derivatives divided by P, by rows, on and below the diagonal.</summary>
    public Vector<double>[] Second { get; } = new Vector<double>[(order + 1) * (order + 1)];

    private static Vector<double> One => Vector<double>.One;

    /// <summary>One transition alone.</summary>
    public double LogProbability(double count, double[] lagged, double[] parameters) =>
        LogProbabilities(Vector.Create(count), Array.ConvertAll(lagged, Vector.Create), parameters)[0];

    [MethodImpl(Lanes.Kernel)]
    public Vector<double> LogProbabilities(
        Vector<double> count,
        ReadOnlySpan<Vector<double>> lagged,
        double[] parameters
    )
    {
        // G(radius · z) / G(radius) is the same process with other parameters, whose mean is the count.
        var isZero = Vector.Equals(count, Vector<double>.Zero);
        var radius = SaddlePoint(count, lagged, parameters);
        var arrivals = parameters[0] * radius;
        var variance = arrivals;
        var logRadius = Vector.Log(Vector.ConditionalSelect(isZero, One, radius));
        var logScale = arrivals - Vector.Create(parameters[0]) - (count * logRadius);
        for (var i = 0; i < order; i++)
        {
            var factor = Vector.Create(1 - parameters[i + 1]) + (parameters[i + 1] * radius);
            survival[i] = parameters[i + 1] * radius / factor;
            trials[i] = Vector.ConvertToInt64(lagged[i]);
            variance += lagged[i] * survival[i] * (One - survival[i]);
            logScale += lagged[i] * Vector.Log(factor);
        }

        // The rule adds in the probabilities of counts a multiple of `nodes` away, over seven deviations here.
        // An odd number of nodes avoids z = −1, where a factor can vanish.
        var nodes = Vector.ConditionalSelect(
            isZero,
            One,
            (2 * Vector.Floor(3.5 * Vector.SquareRoot(variance))) + Vector.Create(15.0)
        );
        var sum = Integrate(count, radius, nodes, lagged, parameters);
        var share = One / sum;
        for (var i = 0; i <= order; i++)
        {
            First[i] *= share;
            var row = Second.AsSpan(i * (order + 1), i + 1);
            row[i] *= i == 0 ? One : One - (One / Vector.Max(One, lagged[i - 1]));
            foreach (ref var second in row)
            {
                second *= share;
            }
        }

        return logScale + Vector.Log(sum / nodes);
    }

    /// <summary>Sums the integrand and its derivatives over the nodes. Conjugate nodes are counted twice.</summary>
    [MethodImpl(Lanes.Kernel)]
    private Vector<double> Integrate(
        Vector<double> count,
        Vector<double> radius,
        Vector<double> nodes,
        ReadOnlySpan<Vector<double>> lagged,
        double[] parameters
    )
    {
        Array.Clear(First);
        Array.Clear(Second);
        var (sum, z, arrivals) = (One, ComplexLanes.One, parameters[0] * radius);
        AddDerivatives(z, radius * z, lagged, parameters);

        var spacing = Vector.Create(2 * Math.PI) / nodes;
        var turn = ComplexLanes.FromPolar(One, spacing);
        var isOpen = Vector.GreaterThan(nodes, One);
        for (var node = 1; isOpen != Vector<long>.Zero; node++)
        {
            z *= turn;
            var term = ComplexLanes.FromPolar(
                Vector.ConditionalSelect(isOpen, 2 * Vector.Exp(arrivals * (z.Real - One)), Vector<double>.Zero),
                (arrivals * z.Imaginary) - (count * spacing * node)
            );
            for (var i = 0; i < order; i++)
            {
                term = term.TimesPower((survival[i] * z) + (One - survival[i]), trials[i]);
            }

            sum += term.Real;
            AddDerivatives(term, radius * z, lagged, parameters);
            isOpen =
                Vector.GreaterThan(nodes, Vector.Create(2.0 * (node + 1)))
                & Vector.GreaterThan(Vector.Abs(term.Real) + Vector.Abs(term.Imaginary), Vector.Create(1e-11));
        }

        return sum;
    }

    /// <summary>Each derivative of G is G times ratios: s − 1 for λ, and xᵢ (s − 1) / (1 − αᵢ + αᵢ s) for αᵢ.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void AddDerivatives(
        ComplexLanes term,
        ComplexLanes s,
        ReadOnlySpan<Vector<double>> lagged,
        double[] parameters
    )
    {
        var less = s + -One;
        for (var i = 0; i <= order; i++)
        {
            ratios[i] = i == 0 ? less : lagged[i - 1] * less / ((Vector.Create(parameters[i]) * less) + One);
            var once = term * ratios[i];
            First[i] += once.Real;
            var row = Second.AsSpan(i * (order + 1), i + 1);
            for (var j = 0; j < row.Length; j++)
            {
                row[j] += ComplexLanes.RealOfProduct(once, ratios[j]);
            }
        }
    }

    /// <summary>
    /// Solves s G′(s) / G(s) = count. The left side is concave, so Newton's method from 0 rises to the root.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private Vector<double> SaddlePoint(Vector<double> count, ReadOnlySpan<Vector<double>> lagged, double[] parameters)
    {
        var radius = Vector<double>.Zero;
        for (var iteration = 0; iteration < 200; iteration++)
        {
            var (mean, slope) = (parameters[0] * radius, Vector.Create(parameters[0]));
            for (var i = 0; i < order; i++)
            {
                var alpha = parameters[i + 1];
                var reciprocal = One / (Vector.Create(1 - alpha) + (alpha * radius));
                mean += lagged[i] * alpha * radius * reciprocal;
                slope += lagged[i] * (alpha * (1 - alpha)) * reciprocal * reciprocal;
            }

            var isShort = Vector.GreaterThanOrEqual(count - mean, 0.05 * (One + Vector.SquareRoot(slope * radius)));
            if (isShort == Vector<long>.Zero)
            {
                break;
            }

            radius = Vector.ConditionalSelect(isShort, radius + ((count - mean) / slope), radius);
        }

        return radius;
    }
}
