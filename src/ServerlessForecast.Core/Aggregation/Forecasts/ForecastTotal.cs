using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Aggregation.Forecasts;

/// <summary>The forecast of a sum of steps.</summary>
/// <param name="Period">What the steps make up.</param>
/// <param name="Steps">On the grid of a <see cref="ForecastWindow"/>, whose first step is 0.</param>
/// <param name="Distribution">Its mean is exactly the sum of its parts'.</param>
public sealed record ForecastTotal(ForecastPeriod Period, Stretch Steps, CountDistribution Distribution);
