using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.LongLag;

/// <summary>
/// The thinning weights of all lags from five numbers. An arrival is counted again at lag i through a short echo, or
/// through a return that cycles and fades. θᵢ is the chance of either, so it lies from 0 to 1.
/// </summary>
/// <param name="Echo">The echo's chance at lag 1.</param>
/// <param name="EchoDecay">The share of it that is left a step later.</param>
/// <param name="Return">The chance of a return after exactly one cycle.</param>
/// <param name="ReturnDecay">The share of it that is left a cycle later.</param>
/// <param name="Width">Of the returns about each whole cycle: small for a spike, and near 1 for a broad wave.</param>
internal sealed record ThinningCurve(double Echo, double EchoDecay, double Return, double ReturnDecay, double Width)
{
    /// <summary>The least width is a spike of one step on any usual grid, and the greatest is nearly flat.</summary>
    public static ParameterSpace Space { get; } = new([0, 0, 0, 0, 0.01], [1, 1, 1, 1, 3], 5, double.PositiveInfinity);

    public static ThinningCurve Of(double[] point) => new(point[0], point[1], point[2], point[3], point[4]);

    /// <summary>θ₀ = 1, and then the weight of each lag.</summary>
    /// <param name="cycle">In steps.</param>
    public double[] Weights(int lags, int cycle)
    {
        var weights = new double[lags + 1];
        weights[0] = 1;
        for (var (i, echo) = (1, Echo); i <= lags; i++, echo *= EchoDecay)
        {
            var distance = double.SinPi((double)i / cycle) / Width;
            var faded = Return * Math.Pow(ReturnDecay, Math.Max(0, ((double)i / cycle) - 1));
            weights[i] = 1 - ((1 - echo) * (1 - (faded * Math.Exp(-distance * distance))));
        }

        return weights;
    }
}
