using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// Winsorises a count far above expectation, so that a model learns little from an outlier. If the two days before were
/// as high, the level has moved and the count stands. The stored series is never changed.
/// </summary>
/// <param name="day">The steps in a day, or 1 on coarser grids.</param>
internal sealed class Winsoriser(VarianceFunction noise, int day)
{
    /// <summary>The limit, in standard deviations. Ordinary noise seldom reaches it.</summary>
    private const double Deviations = 4;

    /// <summary>Added to the limit, so that a small party at an empty hour is no outlier.</summary>
    private const double SpareEvents = 2;

    private Tally today;
    private (double Yesterday, double Before) ratios = (1, 1);
    private int observed;

    public double Winsorise(double count, double mean, double level)
    {
        // The level is added so that a quiet hour can take on a new pattern. A whole day needs less room.
        var plausible = mean * Math.Max(1, Math.Min(ratios.Yesterday, ratios.Before));
        var (spare, room) = day > 1 ? (level, 2 * level) : (0, plausible / 2);
        var limit = noise.UpperLimit(plausible, spare, Deviations) + room + SpareEvents;
        today += new Tally(count, mean);
        if (++observed % day == 0)
        {
            (ratios, today) = ((today.Ratio(1, 1), ratios.Yesterday), default);
        }

        return observed <= 2 * day ? count : Math.Min(count, limit);
    }
}
