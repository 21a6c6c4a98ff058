using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models;

/// <summary>
/// How far a model may continue a trend: to twice what straight growth from zero to the highest count would reach.
/// </summary>
internal sealed class GrowthLimit(CountSeries history)
{
    private readonly double highest = history.Observed().DefaultIfEmpty().Max();

    /// <summary>The highest mean for a step of the history or after it.</summary>
    public double At(int step) => 2 * highest * Math.Max(1, (step + 1.0) / history.Length);

    /// <summary>
    /// No count from zero to a bound has more variance than mean × bound. A record of a few events is no bound.
    /// </summary>
    public double Variance(double mean) => mean * Math.Max(highest, 10 * history.Unit);
}
