using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models;

/// <summary>
/// The last guard against a runaway. A mean may reach twice the highest count, and up to twice that as the lead grows
/// to the history's length, since straight growth from zero would double by then.
/// </summary>
internal sealed class GrowthLimit(CountSeries history)
{
    /// <summary>A record of fewer events is no bound. A judgement.</summary>
    private const double LeastBoundEvents = 10;

    private readonly double highest = history.Observed().DefaultIfEmpty().Max();

    /// <summary>The highest mean for a step of the history or after it.</summary>
    public double At(int step) => 2 * highest * Math.Clamp((step + 1.0) / history.Length, 1, 2);

    /// <summary>
    /// No count from zero to a bound has more variance than mean × bound.
    /// </summary>
    public double Variance(double mean) => mean * Math.Max(highest, LeastBoundEvents * history.Unit);
}
