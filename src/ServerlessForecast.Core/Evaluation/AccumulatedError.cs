using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>
/// What a stock would do if it gained each forecast mean and lost each count (Neves, Monteiro and Felício 2023,
/// equations 13 to 15). It starts empty at each cutoff. The measures are means over the scored steps of all folds.
/// </summary>
/// <param name="MeanSurplus">The stock, with a shortage taken as zero.</param>
/// <param name="ShortageShare">The share of steps that end with no stock, from 0 to 1.</param>
/// <param name="PeriodsInStock">The stock summed since the cutoff. Below zero, forecasts stayed too low.</param>
public sealed record AccumulatedError(double MeanSurplus, double ShortageShare, double PeriodsInStock)
{
    // Rounding must not turn a stock that is used up exactly into a surplus.
    private const double Empty = 1e-9;

    /// <summary>Over steps 1 to <paramref name="horizon"/> of each fold, less outages. Null if none is left.</summary>
    public static AccumulatedError? Of(CountSeries series, IEnumerable<Fold> folds, int horizon)
    {
        var (values, shortages, surplus, periods) = (0, 0.0, 0.0, 0.0);
        foreach (var fold in folds)
        {
            var (stock, held, step) = (0.0, 0.0, fold.TrainingLength);
            foreach (var forecast in fold.Forecasts.Take(Math.Min(horizon, series.Length - step)))
            {
                if (series.Actual(step++) is { } actual)
                {
                    stock += forecast.Mean - actual;
                    held += stock;
                    values++;
                    surplus += Math.Max(0, stock);
                    shortages += stock <= Empty ? 1 : 0;
                    periods += held;
                }
            }
        }

        return values == 0 ? null : new AccumulatedError(surplus / values, shortages / values, periods / values);
    }
}
