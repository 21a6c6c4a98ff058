using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>Where the observed counts fell within their forecast distributions.</summary>
/// <param name="Shares">
/// The share of them in each twentieth of the distribution. Sound forecasts give equal shares.
/// </param>
public sealed record Calibration(IReadOnlyList<double> Shares, int Values)
{
    /// <summary>The number of shares.</summary>
    public const int Bins = 20;

    /// <summary>
    /// The non-randomised probability integral transform of Czado, Gneiting and Held (2009): a count is spread evenly
    /// from F(y − 1) to F(y), so that small counts, which are coarse, do not look better covered than they are.
    /// </summary>
    /// <returns>Null if nothing was scored.</returns>
    public static Calibration? Of(CountSeries series, IEnumerable<Fold> folds)
    {
        var (mass, values) = (new double[Bins], 0);
        foreach (var fold in folds)
        {
            foreach (var (i, forecast) in fold.Forecasts.Index())
            {
                if (series.Actual(fold.TrainingLength + i) is { } actual)
                {
                    Spread(mass, Bins * forecast.Cdf(Math.BitDecrement(actual)), Bins * forecast.Cdf(actual));
                    values++;
                }
            }
        }

        return values == 0 ? null : new Calibration([.. mass.Select(each => each / values)], values);
    }

    /// <summary>The share inside the central interval that should hold this percentage, a multiple of 10.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not, or lies outside 0 to 100.</exception>
    public double Within(int percent) =>
        percent is >= 0 and <= 100 && percent % 10 == 0
            ? Shares.Skip((100 - percent) * Bins / 200).Take(percent * Bins / 100).Sum()
            : throw new ArgumentOutOfRangeException(nameof(percent), percent, "Give one of 0, 10, … 100.");

    private static void Spread(double[] mass, double from, double to)
    {
        if (to <= from)
        {
            mass[Math.Min((int)from, Bins - 1)]++;
            return;
        }

        for (var bin = (int)from; bin < Math.Min(to, Bins); bin++)
        {
            mass[bin] += (Math.Min(to, bin + 1) - Math.Max(from, bin)) / (to - from);
        }
    }
}
