using System.Runtime.CompilerServices;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Additive;

/// <summary>One term of an <see cref="AdditiveRegression"/>.</summary>
/// <param name="Penalty">The prior precision of its coefficients, for a variance of 1.</param>
/// <param name="Variance">The scale of that prior, to start from.</param>
/// <param name="IsDaily">Whether it stays the same all day.</param>
internal sealed record SmoothTerm(Basis[] Rows, double[,] Penalty, double Variance, bool IsDaily)
{
    /// <summary>The coefficients to start from; zeros if not given.</summary>
    public double[]? Start { get; init; }

    /// <summary>Whether its variance stays as it starts.</summary>
    public bool IsFixed { get; init; }

    public int Size => Penalty.GetLength(0);

    /// <summary>A penalty on each coefficient, and on the differences between neighbours within each run.</summary>
    public static double[,] RandomWalk(int size, int run, double ridge)
    {
        var penalty = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            penalty[i, i] = ridge;
            if (i % run > 0)
            {
                (penalty[i, i], penalty[i - 1, i - 1]) = (penalty[i, i] + 1, penalty[i - 1, i - 1] + 1);
                penalty[i, i - 1] = penalty[i - 1, i] = -1;
            }
        }

        return penalty;
    }

    /// <summary>Adds X′ values to the sums, over the rows from the first on.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Project(int first, ReadOnlySpan<double> values, Span<double> sums)
    {
        var rows = Rows.AsSpan(first, values.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i].AddTo(sums, values[i]);
        }
    }

    /// <summary>Adds X coefficients to each row's sum.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Evaluate(ReadOnlySpan<double> coefficients, Span<double> sums)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += Rows[i].Of(coefficients);
        }
    }

    /// <summary>Penalty × coefficients.</summary>
    public double[] Penalised(ReadOnlySpan<double> coefficients)
    {
        var products = new double[Size];
        for (var a = 0; a < products.Length; a++)
        {
            for (var b = 0; b < products.Length; b++)
            {
                products[a] += Penalty[a, b] * coefficients[b];
            }
        }

        return products;
    }
}
