using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Tests.Models;

namespace ServerlessForecast.Core.Tests.Numerics;

public class ConstrainedNewtonTests
{
    [Theory]
    [InlineData(new[] { 2, 0.2, 0.3 }, new[] { 2, 0.2, 0.3 })]
    [InlineData(new[] { -1, -0.2, 0.3 }, new[] { 0, 0, 0.3 })]
    [InlineData(new[] { 2, 0.9, 0.5 }, new[] { 2, 0.7, 0.3 })]
    [InlineData(new[] { 2, 3, 0.5 }, new[] { 2.0, 1, 0 })]
    public void NearestPoint_IsTheProjectionOntoTheSpace(double[] target, double[] expected)
    {
        var found = LeastSquares.Minimise(
            (point, residuals) => TensorPrimitives.Subtract(point, target, residuals),
            target.Length,
            [1, 0, 1 - ParameterSpace.Margin],
            ParameterSpace.Stationary(2),
            1e-13
        );

        Fits.AssertClose(expected, found, 2e-6);
    }

    /// <summary>
    /// The way there often leads through a corner, where a bound and the sum hold at once. A concave function is at its
    /// maximum if it rises towards no corner of the space.
    /// </summary>
    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 0)]
    [InlineData(7, 0)]
    [InlineData(8, 4)]
    public void AQuadratic_RisesTowardsNoCornerFromItsMaximum(int size, int sumFrom)
    {
        var random = new Random(size);
        var space = ParameterSpace.Box(size, 0, 1) with { SumFrom = sumFrom, SumLimit = 1 };
        for (var trial = 0; trial < 500; trial++)
        {
            var design = Matrix<double>.Build.Dense(size + 3, size, (_, _) => random.NextDouble());
            var curvature = design.TransposeThisAndMultiply(design);
            var slope = curvature * Vector<double>.Build.Dense(size, _ => (1.5 * random.NextDouble()) - 0.3);

            var best = Vector<double>.Build.Dense(ConstrainedNewton.MaximiseQuadratic(slope, curvature, space));

            var gradient = slope - (curvature * best);
            var rises = gradient.PointwiseMaximum(0);
            var atBestCorner = rises.Take(sumFrom).Sum() + rises.Skip(sumFrom).Max();
            Assert.Equal(atBestCorner, gradient * best, 1e-7);
        }
    }
}
