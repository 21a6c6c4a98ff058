using System.Numerics.Tensors;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Multiresolution;

/// <summary>A <see cref="Network"/> whose units stay random. Only its output is fitted, by ridge regression.</summary>
internal static class ExtremeLearningMachine
{
    /// <summary>Random units are nearly collinear, so their weights need a small penalty. A judgement.</summary>
    private const double Ridge = 0.1;

    /// <param name="examples">Standardised.</param>
    public static Network Train(Examples examples, int size, Random random)
    {
        var units = Network.RandomUnits(size, examples.Inputs.Length, random);
        var (columns, means) = (new double[size][], new double[size]);
        for (var u = 0; u < size; u++)
        {
            columns[u] = new double[examples.Targets.Length];
            Network.Activate(units[u], examples.Inputs, columns[u]);
            means[u] = TensorPrimitives.Average<double>(columns[u]);
            TensorPrimitives.Subtract(columns[u], means[u], columns[u]);
        }

        var output = new NormalEquations(columns, examples.Targets).Solve(Ridge);
        return new Network(units, [.. output, -TensorPrimitives.Dot<double>(output, means)]);
    }
}
