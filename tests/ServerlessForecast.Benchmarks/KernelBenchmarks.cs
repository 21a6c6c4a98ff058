using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Benchmarks;

/// <summary>Each kernel that is written by hand, against its library's, at the sizes of a site-year's fit.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class KernelBenchmarks
{
    private const int Rows = 8760;
    private const int Columns = 12;

    private readonly double[] values = Draw(0);
    private readonly double[] results = new double[Rows];
    private readonly ReadOnlyMemory<double>[] columns = [.. Enumerable.Range(1, Columns).Select(Draw)];
    private readonly Matrix<double> design = Matrix<double>.Build.DenseOfColumnArrays(
        Enumerable.Range(1, Columns).Select(Draw)
    );
    private readonly double[,] products;

    public KernelBenchmarks() => products = CrossProducts.Of(columns);

    [Benchmark(Baseline = true), BenchmarkCategory("Products")]
    public double ProductsByTensors()
    {
        var sum = 0.0;
        for (var i = 0; i < Columns; i++)
        {
            TensorPrimitives.Multiply(columns[i].Span, values, results);
            for (var j = 0; j <= i; j++)
            {
                sum += TensorPrimitives.Dot(columns[j].Span, results);
            }
        }

        return sum;
    }

    /// <summary>It is spared the weights.</summary>
    [Benchmark, BenchmarkCategory("Products")]
    public double ProductsByMathNet() => design.TransposeThisAndMultiply(design)[0, 0];

    [Benchmark, BenchmarkCategory("Products")]
    public double ProductsByTiles() => CrossProducts.Of(columns, values)[0, 0];

    [Benchmark(Baseline = true), BenchmarkCategory("Cholesky")]
    public double CholeskyByMathNet() =>
        Matrix<double>.Build.DenseOfArray(products).Cholesky().Solve(CreateVector.Dense(values[..Columns]))[0];

    [Benchmark, BenchmarkCategory("Cholesky")]
    public double CholeskyByRows() =>
        new Cholesky(Columns, (i, j) => products[i, j]).Solve(values.AsSpan(0, Columns))[0];

    private static double[] Draw(int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Rows).Select(_ => 0.1 + (5 * random.NextDouble()))];
    }
}
