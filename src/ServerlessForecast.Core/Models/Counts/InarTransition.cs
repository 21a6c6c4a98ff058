using System.Numerics;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// The probability that an INAR(p) process moves to a count y from lagged counts x, with exact derivatives. It is
/// the coefficient of sʸ in G(s) = exp(λ (s − 1)) Π (1 − αᵢ + αᵢ s)^xᵢ. A parameter vector holds λ and then the α.
/// </summary>
/// <remarks>
/// Convolving the binomials takes time in proportion to y². This class takes Cauchy's integral for the coefficient
/// instead, by the trapezoidal rule on the circle through the saddle point (Bornemann 2011). There the integrand
/// has one narrow peak and no cancellation, so about ten nodes give nine digits whatever the size of the counts.
/// </remarks>
internal sealed class InarTransition(int order)
{
    private readonly Complex[] ratios = new Complex[order + 1];
    private readonly double[] survival = new double[order];

    /// <summary>The derivatives of the last probability P, each divided by P.</summary>
    public double[] First { get; } = new double[order + 1];

    /// <summary>Its second derivatives divided by P, on and below the diagonal.</summary>
    public double[,] Second { get; } = new double[order + 1, order + 1];

    public double LogProbability(double count, ReadOnlySpan<double> lagged, double[] parameters)
    {
        // G(radius · z) / G(radius) is the same process with other parameters, whose mean is the count.
        var radius = count == 0 ? 0 : SaddlePoint(count, lagged, parameters);
        var arrivals = parameters[0] * radius;
        var variance = arrivals;
        var logScale = arrivals - parameters[0] - (count == 0 ? 0 : count * Math.Log(radius));
        for (var i = 0; i < order; i++)
        {
            var factor = 1 - parameters[i + 1] + (parameters[i + 1] * radius);
            survival[i] = parameters[i + 1] * radius / factor;
            variance += lagged[i] * survival[i] * (1 - survival[i]);
            logScale += lagged[i] == 0 ? 0 : lagged[i] * Math.Log(factor);
        }

        Array.Clear(First);
        Array.Clear(Second);

        // The rule adds in the probabilities of counts a multiple of `nodes` away, over seven deviations here.
        // An odd number of nodes avoids z = −1, where a factor can vanish. Conjugate nodes are counted twice.
        var nodes = count == 0 ? 1 : (2 * (int)(3.5 * Math.Sqrt(variance))) + 15;
        var sum = 0.0;
        for (var node = 0; 2 * node < nodes; node++)
        {
            var angle = 2 * Math.PI * node / nodes;
            var z = Complex.FromPolarCoordinates(1, angle);
            var term = (node == 0 ? 1 : 2) * Integrand(z, count * angle, arrivals, lagged);
            sum += term.Real;
            AddDerivatives(term, radius * z, lagged, parameters);
            if (Math.Abs(term.Real) + Math.Abs(term.Imaginary) < 1e-11)
            {
                break;
            }
        }

        for (var i = 0; i <= order; i++)
        {
            First[i] /= sum;
            for (var j = 0; j <= i; j++)
            {
                Second[i, j] /= sum;
            }
        }

        return logScale + Math.Log(sum / nodes);
    }

    private static Complex Power(Complex value, long exponent)
    {
        var result = Complex.One;
        for (; exponent > 0; exponent >>= 1, value *= value)
        {
            result = (exponent & 1) == 1 ? result * value : result;
        }

        return result;
    }

    private Complex Integrand(Complex z, double phase, double arrivals, ReadOnlySpan<double> lagged)
    {
        var term = Complex.FromPolarCoordinates(Math.Exp(arrivals * (z.Real - 1)), (arrivals * z.Imaginary) - phase);
        for (var i = 0; i < order; i++)
        {
            term *= Power(1 - survival[i] + (survival[i] * z), (long)lagged[i]);
        }

        return term;
    }

    /// <summary>Each derivative of G is G times ratios: s − 1 for λ, and xᵢ (s − 1) / (1 − αᵢ + αᵢ s) for αᵢ.</summary>
    private void AddDerivatives(Complex term, Complex s, ReadOnlySpan<double> lagged, double[] parameters)
    {
        for (var i = 0; i <= order; i++)
        {
            if (i > 0 && lagged[i - 1] == 0)
            {
                ratios[i] = 0;
                continue;
            }

            ratios[i] = i == 0 ? s - 1 : lagged[i - 1] * (s - 1) / (1 + (parameters[i] * (s - 1)));
            var once = term * ratios[i];
            First[i] += once.Real;
            for (var j = 0; j < i; j++)
            {
                Second[i, j] += (once * ratios[j]).Real;
            }

            Second[i, i] += (once * ratios[i]).Real * (i == 0 ? 1 : 1 - (1 / lagged[i - 1]));
        }
    }

    /// <summary>
    /// Solves s G′(s) / G(s) = count. The left side is concave, so Newton's method from 0 rises to the root.
    /// </summary>
    private double SaddlePoint(double count, ReadOnlySpan<double> lagged, double[] parameters)
    {
        var radius = 0.0;
        for (var iteration = 0; iteration < 200; iteration++)
        {
            double mean = parameters[0] * radius,
                slope = parameters[0];
            for (var i = 0; i < order; i++)
            {
                var alpha = parameters[i + 1];
                var reciprocal = 1 / (1 - alpha + (alpha * radius));
                mean += lagged[i] * alpha * radius * reciprocal;
                slope += lagged[i] * alpha * (1 - alpha) * reciprocal * reciprocal;
            }

            if (count - mean < 0.05 + (0.05 * Math.Sqrt(slope * radius)))
            {
                break;
            }

            radius += (count - mean) / slope;
        }

        return radius;
    }
}
