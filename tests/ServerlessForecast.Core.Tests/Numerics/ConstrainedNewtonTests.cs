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
            point => [.. point.Zip(target, (a, b) => a - b)],
            [1, 0, 1 - ParameterSpace.Margin],
            ParameterSpace.Stationary(2),
            1e-13
        );

        Fits.AssertClose(expected, found, 2e-6);
    }
}
