using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Multiresolution;

/// <summary>Trains all the weights of a <see cref="Network"/> for least squares, by limited-memory BFGS.</summary>
/// <param name="examples">Standardised.</param>
internal sealed class Perceptron(Examples examples, int units)
{
    // The penalty on each squared weight is the noise's variance over a prior one of 1 / inputs. The noise is what a
    // linear fit leaves, so a network is held back most where there is least to learn.
    private readonly double decay =
        examples.Inputs.Length
        * new NormalEquations(examples.Inputs, examples.Targets).NestedResiduals()[^1]
        / Math.Max(1, examples.Targets.Length - examples.Inputs.Length);

    private readonly int unitSize = examples.Inputs.Length + 1;
    private readonly double[] errors = new double[examples.Targets.Length];
    private readonly double[][] activations =
    [
        .. Enumerable.Range(0, units).Select(_ => new double[examples.Targets.Length]),
    ];

    /// <returns>The best network that was tried, whether or not the search converged.</returns>
    public Network Train(int iterations, Random random)
    {
        double[] best =
        [
            .. Network.RandomUnits(units, unitSize - 1, random).SelectMany(unit => unit),
            .. Network.RandomUnits(1, units, random)[0][..^1],
            0,
        ];
        var least = double.PositiveInfinity;
        var objective = ObjectiveFunction.Gradient(point =>
        {
            var weights = point.ToArray();
            var (loss, gradient) = Loss(weights);
            (best, least) = loss < least ? (weights, loss) : (best, least);
            return (loss, Vector<double>.Build.Dense(gradient));
        });
        try
        {
            new LimitedMemoryBfgsMinimizer(1e-4, 1e-6, 1e-6, memory: 8, iterations).FindMinimum(
                objective,
                Vector<double>.Build.DenseOfArray(best)
            );
        }
        catch (OptimizationException)
        {
            // Out of iterations, or at a point that no line search improves.
        }

        return new Network([.. best[..(units * unitSize)].Chunk(unitSize)], best[(units * unitSize)..]);
    }

    /// <summary>Half the penalised mean squared error, and its gradient by back-propagation.</summary>
    /// <param name="weights">Those of each unit in turn, and then of the output.</param>
    public (double Loss, double[] Gradient) Loss(double[] weights)
    {
        var (output, gradient) = (units * unitSize, new double[weights.Length]);
        TensorPrimitives.Subtract(weights[^1], examples.Targets, errors);
        for (var u = 0; u < units; u++)
        {
            Network.Activate(weights.AsSpan(u * unitSize, unitSize), examples.Inputs, activations[u]);
            TensorPrimitives.MultiplyAdd(activations[u], weights[output + u], errors, errors);
        }

        gradient[^1] = TensorPrimitives.Sum<double>(errors);
        foreach (var (u, delta) in activations.Index())
        {
            gradient[output + u] = TensorPrimitives.Dot<double>(delta, errors);

            // In place, an activation a becomes the error times the slope of tanh, 1 − a².
            TensorPrimitives.Multiply<double>(delta, delta, delta);
            TensorPrimitives.Subtract(1, delta, delta.AsSpan());
            TensorPrimitives.Multiply<double>(delta, errors, delta);
            for (var i = 0; i < unitSize - 1; i++)
            {
                gradient[(u * unitSize) + i] = weights[output + u] * TensorPrimitives.Dot(delta, examples.Inputs[i]);
            }

            gradient[((u + 1) * unitSize) - 1] = weights[output + u] * TensorPrimitives.Sum<double>(delta);
        }

        TensorPrimitives.MultiplyAdd(weights, decay, gradient, gradient);
        TensorPrimitives.Divide(gradient, errors.Length, gradient.AsSpan());
        var squares = TensorPrimitives.SumOfSquares(errors) + (decay * TensorPrimitives.SumOfSquares(weights));
        return (squares / (2 * errors.Length), gradient);
    }
}
