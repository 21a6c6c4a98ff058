using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using ServerlessForecast.Core.Numerics;
using Complex = System.Numerics.Complex;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>The leading left singular vectors of a trajectory matrix, whose columns are a series' windows.</summary>
/// <param name="Vectors">Orthonormal, the strongest first.</param>
internal sealed record SignalSpace(int Window, double[][] Vectors)
{
    // Subspace iteration with a few spare vectors (Halko, Martinsson and Tropp 2011). What has not converged after
    // these rounds is no stronger than the noise.
    private const int Spare = 6;
    private const int Rounds = 3;

    /// <summary>A vector with a smaller share of the first one's variance is rounding error.</summary>
    private const double Negligible = 1e-12;

    /// <summary>Nearer than this to holding the last axis, a space gives no usable recurrence.</summary>
    private const double LeastSlack = 1e-3;

    public int Rank => Vectors.Length;

    /// <summary>It has fewer vectors than were asked for if the series has a lower rank.</summary>
    public static SignalSpace Of(ReadOnlySpan<double> values, int window, int rank) =>
        Of(Products(values, window), rank);

    /// <summary>X X′, by rows. Each entry differs from the one before it on its diagonal by two terms.</summary>
    public static double[][] Products(ReadOnlySpan<double> values, int window)
    {
        var (columns, rows) = (values.Length - window + 1, new double[window][]);
        for (var i = 0; i < window; i++)
        {
            rows[i] = new double[window];
        }

        for (var lag = 0; lag < window; lag++)
        {
            var sum = Lanes.Dot(values[..columns], values.Slice(lag, columns));
            for (var (i, j) = (0, lag); j < window; i++, j++)
            {
                rows[i][j] = rows[j][i] = sum;
                sum += j + 1 < window ? (values[columns + i] * values[columns + j]) - (values[i] * values[j]) : 0;
            }
        }

        return rows;
    }

    /// <param name="products">A symmetric matrix, by rows.</param>
    public static SignalSpace Of(double[][] products, int rank)
    {
        var (window, random) = (products.Length, new Random(1));
        Matrix<double> Times(Matrix<double> block) =>
            Matrix<double>.Build.DenseOfColumnArrays(
                block.ToColumnArrays().Select(column => Array.ConvertAll(products, row => Lanes.Dot(row, column)))
            );

        // Where half of the vectors are wanted, all of them cost no more than the iteration, and are exact.
        var (size, isWhole) = (rank + Spare, window <= 2 * (rank + Spare));
        var basis = isWhole
            ? Matrix<double>.Build.DenseIdentity(window)
            : Matrix<double>.Build.Dense(window, size, (_, _) => random.NextDouble() - 0.5);
        for (var round = 0; round < Rounds && !isWhole; round++)
        {
            basis = Times(basis).QR(QRMethod.Thin).Q;
        }

        var small = basis.TransposeThisAndMultiply(Times(basis));
        var eigen = ((small + small.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var least = Negligible * eigen.EigenValues.Max(value => value.Real);
        return new SignalSpace(
            window,
            [
                .. Enumerable
                    .Range(0, small.RowCount)
                    .Where(k => eigen.EigenValues[k].Real > least)
                    .OrderByDescending(k => eigen.EigenValues[k].Real)
                    .Take(rank)
                    .Select(k => (basis * eigen.EigenVectors.Column(k)).ToArray()),
            ]
        );
    }

    public SignalSpace Leading(int rank) => this with { Vectors = [.. Vectors.Take(rank)] };

    /// <summary>Adds the projection of one window to some sums.</summary>
    public void AddProjection(ReadOnlySpan<double> values, Span<double> sums)
    {
        foreach (var vector in Vectors)
        {
            Lanes.AddScaled(vector, Lanes.Dot(vector, values), sums);
        }
    }

    /// <summary>
    /// The recurrence of least norm that every window of the space obeys: the weights of the values before a window's
    /// last, earliest first. Null if there is none. Equation 3 of Golyandina and Shapoval (2023).
    /// </summary>
    public double[]? Recurrence()
    {
        var (weights, slack) = (new double[Window - 1], 1 - Vectors.Sum(vector => vector[^1] * vector[^1]));
        foreach (var vector in Vectors)
        {
            Lanes.AddScaled(vector.AsSpan(..^1), vector[^1] / slack, weights);
        }

        return slack > LeastSlack ? weights : null;
    }

    /// <summary>
    /// The signal's roots by ESPRIT: the eigenvalues of the matrix that moves the space on by a step.
    /// </summary>
    public Complex[] Roots()
    {
        if (Rank == 0 || Recurrence() is null)
        {
            return [];
        }

        var basis = Matrix<double>.Build.DenseOfColumnArrays(Vectors);
        return [.. basis.RemoveRow(Window - 1).QR().Solve(basis.RemoveRow(0)).Evd().EigenValues];
    }
}
