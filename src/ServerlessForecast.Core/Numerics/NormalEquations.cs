using System.Numerics.Tensors;

namespace ServerlessForecast.Core.Numerics;

/// <summary>
/// Linear least squares from the columns' cross products. Those are taken once, so a regression on any subset of the
/// columns costs nothing more for each row.
/// </summary>
internal sealed class NormalEquations
{
    private readonly double[,] products;
    private readonly double[] slopes;
    private readonly double squares;

    public NormalEquations(double[][] columns, double[] targets)
    {
        products = CrossProducts.Of([.. columns.Select(column => (ReadOnlyMemory<double>)column)]);
        slopes = Array.ConvertAll(columns, column => TensorPrimitives.Dot<double>(column, targets));
        squares = TensorPrimitives.SumOfSquares<double>(targets);
    }

    /// <summary>The weight of each column.</summary>
    /// <param name="ridge">The penalty on each squared weight.</param>
    public double[] Solve(double ridge = 0) => Solve([.. Enumerable.Range(0, slopes.Length)], ridge);

    /// <summary>The weights of some columns, without the others. One that adds nothing gets the weight 0.</summary>
    public double[] Solve(int[] chosen, double ridge = 0) =>
        new Cholesky(chosen.Length, (i, j) => products[chosen[i], chosen[j]] + (i == j ? ridge : 0)).Solve(
            Array.ConvertAll(chosen, i => slopes[i])
        );

    /// <summary>The sum of squared residuals with the first column, with the first two, and so on.</summary>
    public double[] NestedResiduals()
    {
        var (left, explained) = (squares, new Cholesky(slopes.Length, (i, j) => products[i, j]).Whiten(slopes));
        return Array.ConvertAll(explained, each => Math.Max(Cholesky.Dependent * squares, left -= each * each));
    }
}
