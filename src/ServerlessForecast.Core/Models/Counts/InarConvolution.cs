using System.Numerics;
using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Counts;

/// <summary>
/// What <see cref="InarTransition"/> gives, for small counts, by multiplying out G and its derivatives as far as sʸ.
/// Each lane has its own lagged counts, and all have one y. Every factor is divided by its value at s = 0.
/// </summary>
internal sealed class InarConvolution
{
    /// <summary>Past this count, the contour integral is quicker.</summary>
    public const int Largest = 16;

    /// <summary>Past this lagged count, a coefficient could overflow.</summary>
    public const double LargestLagged = 1e9;

    private readonly int order;
    private readonly int width;
    private readonly double[] parameters;
    private readonly double[] logMisses;

    /// <summary>
    /// A row for each power of s. Column <see cref="At"/>(i, j) is the derivative by αᵢ and αⱼ, where 0 is by neither.
    /// </summary>
    private readonly Vector<double>[] series;

    // One lag's factor, and its first and second derivatives.
    private readonly Vector<double>[] factor = new Vector<double>[Largest + 1];
    private readonly Vector<double>[] slope = new Vector<double>[Largest + 1];
    private readonly Vector<double>[] bend = new Vector<double>[Largest + 1];

    public InarConvolution(double[] parameters)
    {
        (this.parameters, order, width) = (parameters, parameters.Length - 1, At(parameters.Length, 0));
        logMisses = Array.ConvertAll(parameters[1..], alpha => Math.Log(1 - alpha));
        series = new Vector<double>[(Largest + 1) * width];
    }

    /// <param name="first">Takes what <see cref="InarTransition.First"/> holds.</param>
    /// <param name="second">Takes what <see cref="InarTransition.Second"/> holds.</param>
    [MethodImpl(Lanes.Kernel)]
    public Vector<double> LogProbabilities(
        int count,
        ReadOnlySpan<Vector<double>> lagged,
        Span<Vector<double>> first,
        Span<Vector<double>> second
    )
    {
        series.AsSpan(0, (count + 1) * width).Clear();
        for (var (k, poisson) = (0, 1.0); k <= count; k++, poisson *= parameters[0] / k)
        {
            series[k * width] = Vector.Create(poisson);
        }

        var logScale = Vector.Create(-parameters[0]);
        for (var lag = 1; lag <= order; lag++)
        {
            Expand(count, lagged[lag - 1], parameters[lag]);
            MultiplyIn(count, lag);
            logScale += logMisses[lag - 1] * lagged[lag - 1];
        }

        // A derivative by λ multiplies G by s − 1, which takes differences of the coefficients.
        var share = Vector<double>.One / Coefficient(count, 0);
        for (var i = 0; i <= order; i++)
        {
            var byLambda = Coefficient(count - 1, At(i, 0)) - Coefficient(count, At(i, 0));
            first[i] = share * (i == 0 ? byLambda : Coefficient(count, At(i, 0)));
            second[i * (order + 1)] =
                share * (i == 0 ? Coefficient(count - 2, 0) - Coefficient(count - 1, 0) - byLambda : byLambda);
            for (var j = 1; j <= i; j++)
            {
                second[(i * (order + 1)) + j] = share * Coefficient(count, At(i, j));
            }
        }

        return count == 0 ? logScale : logScale + Vector.Log(Coefficient(count, 0));
    }

    private static int At(int i, int j) => (i * (i + 1) / 2) + j;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Coefficient(int power, int column) =>
        power < 0 ? Vector<double>.Zero : series[(power * width) + column];

    /// <summary>
    /// With r = α / (1 − α), the factor is (1 + r s)ˣ. Each derivative takes out a trial, and brings in the number of
    /// trials times (s − 1) / (1 − α).
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private void Expand(int count, Vector<double> trials, double alpha)
    {
        var (one, zero, perMiss) = (Vector<double>.One, Vector<double>.Zero, 1 / (1 - alpha));
        var (all, lessOne, lessTwo) = (one, trials * perMiss, trials * (trials - one) * (perMiss * perMiss));
        var (lastOne, lastTwo, lastChange) = (zero, zero, zero);
        for (var k = 0; k <= count; k++, trials -= one)
        {
            var change = lastTwo - lessTwo;
            (factor[k], slope[k], bend[k]) = (all, lastOne - lessOne, lastChange - change);
            (lastOne, lastTwo, lastChange) = (lessOne, lessTwo, change);

            // A coefficient that reaches zero, when the trials run out, stays there.
            var odds = alpha * perMiss / (k + 1);
            all *= odds * trials;
            lessOne *= odds * (trials - one);
            lessTwo *= odds * (trials - one - one);
        }
    }

    /// <summary>Applies the product rule in place, from the highest power down.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void MultiplyIn(int count, int lag)
    {
        var earlier = At(lag, 0);
        for (var k = count; k >= 0; k--)
        {
            var old = series.AsSpan(k * width, earlier);
            var added = series.AsSpan((k * width) + earlier, lag + 1);
            for (var m = 0; m <= k; m++)
            {
                var from = series.AsSpan((k - m) * width, old.Length);
                added[lag] += bend[m] * from[0];
                for (int j = 0, column = 0; j < lag; j++, column += j)
                {
                    added[j] += slope[m] * from[column];
                }

                // The factor starts with 1, which leaves a row as it is.
                var by = factor[m];
                if (m > 0 && by != Vector<double>.Zero)
                {
                    for (var column = 0; column < old.Length; column++)
                    {
                        old[column] += by * from[column];
                    }
                }
            }
        }
    }
}
