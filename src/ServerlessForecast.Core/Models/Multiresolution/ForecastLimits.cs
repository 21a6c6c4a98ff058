using System.Numerics.Tensors;

namespace ServerlessForecast.Core.Models.Multiresolution;

/// <summary>The range that forecasts are held in: 30% beyond that of the history.</summary>
internal readonly record struct ForecastLimits(double Lowest, double Highest)
{
    // A recursion may explode, so it is held near the values that it has seen.
    private const double LowestFactor = 0.7;
    private const double HighestFactor = 1.3;

    public static ForecastLimits Of(ReadOnlySpan<double> values) =>
        new(LowestFactor * TensorPrimitives.Min(values), HighestFactor * TensorPrimitives.Max(values));
}
