using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Imputation;

/// <summary>A total on each of a series' joint draws.</summary>
/// <param name="Mean">Its expected value, which is exact.</param>
internal sealed record TotalDraws(double Mean, double[] Values)
{
    public static TotalDraws Zero => new(0, new double[FilledSeries.Draws]);

    /// <returns>Null if one of the parts has no total.</returns>
    public static TotalDraws? Sum(IEnumerable<StretchTotal> parts)
    {
        var (mean, certain, values) = (0.0, 0.0, new double[FilledSeries.Draws]);
        foreach (var part in parts)
        {
            if (part.Total is not { } total)
            {
                return null;
            }

            (mean, certain) = (mean + total.Mean, certain + (part.Draws.Length == 0 ? total.Mean : 0));
            Lanes.AddScaled(part.Draws, 1, values);
        }

        return new TotalDraws(mean, Array.ConvertAll(values, value => value + certain));
    }

    public static TotalDraws operator +(TotalDraws a, TotalDraws b) =>
        new(a.Mean + b.Mean, [.. a.Values.Zip(b.Values, (x, y) => x + y)]);
}
