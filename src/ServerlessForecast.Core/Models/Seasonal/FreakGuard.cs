using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// Limits what a model learns from a count far above expectation. If the two days before were as high, the level
/// has moved and the count stands. The stored series is never changed.
/// </summary>
/// <param name="day">The steps in a day, or 1 on coarser grids.</param>
internal sealed class FreakGuard(Noise noise, int day)
{
    private const double Deviations = 4;

    private Tally today;
    private (double Yesterday, double Before) ratios = (1, 1);
    private int observed;

    public double Tame(double count, double mean, double level)
    {
        // The level is added so that a quiet hour can take on a new pattern. A whole day needs less room.
        var plausible = mean * Math.Max(1, Math.Min(ratios.Yesterday, ratios.Before));
        var (wider, room) = day > 1 ? (plausible + level, 2 * level) : (plausible, plausible / 2);
        var limit = plausible + (Deviations * Math.Sqrt(noise.Variance(wider))) + room + 2;
        today += new Tally(count, mean);
        if (++observed % day == 0)
        {
            (ratios, today) = ((today.Ratio(1, 1), ratios.Yesterday), default);
        }

        return observed <= 2 * day ? count : Math.Min(count, limit);
    }
}
