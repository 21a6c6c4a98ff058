using System.Numerics.Tensors;

namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// The factor L of a symmetric matrix A = L L′. MathNet's takes longer to set up than a likelihood takes to evaluate,
/// and throws on dependent columns, which sparse counts often give. Here such a column gets the weight 0.
/// </summary>
internal sealed class Cholesky
{
    /// <summary>A column counts as a mix of those before it if they leave less than this share of it.</summary>
    public const double Dependent = 1e-12;

    private readonly int size;

    /// <summary>By rows, with the diagonal inverted.</summary>
    private readonly double[] lower;

    /// <param name="element">Is asked only for the diagonal and what lies below it.</param>
    public Cholesky(int size, Func<int, int, double> element)
    {
        (this.size, lower) = (size, new double[size * (size + 1) / 2]);
        for (var i = 0; i < size; i++)
        {
            var row = Row(i);
            for (var j = 0; j < i; j++)
            {
                var earlier = Row(j);
                row[j] = (element(i, j) - TensorPrimitives.Dot(row[..j], earlier[..j])) * earlier[j];
            }

            var whole = element(i, i);
            var left = whole - TensorPrimitives.SumOfSquares(row[..i]);
            row[i] = left > Dependent * Math.Abs(whole) ? 1 / Math.Sqrt(left) : 0;
            IsPositiveDefinite &= row[i] > 0;
        }
    }

    /// <summary>Whether every pivot is positive by more than rounding.</summary>
    public bool IsPositiveDefinite { get; } = true;

    public double LogDeterminant => -2 * Enumerable.Range(0, size).Sum(i => Math.Log(Row(i)[i]));

    /// <summary>L⁻¹ b. Its squared length is b′ A⁻¹ b.</summary>
    public double[] Whiten(ReadOnlySpan<double> b)
    {
        var (result, first) = (new double[size], Math.Max(0, b.IndexOfAnyExcept(0.0)));
        for (var i = first; i < size; i++)
        {
            var row = Row(i);
            result[i] = (b[i] - TensorPrimitives.Dot(row[first..i], result.AsSpan(first..i))) * row[i];
        }

        return result;
    }

    /// <summary>A⁻¹ b.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        var result = Whiten(b);
        for (var i = size - 1; i >= 0; i--)
        {
            var row = Row(i);
            result[i] *= row[i];
            TensorPrimitives.MultiplyAdd(row[..i], -result[i], result.AsSpan(0, i), result.AsSpan(0, i));
        }

        return result;
    }

    private Span<double> Row(int i) => lower.AsSpan(i * (i + 1) / 2, i + 1);
}
