using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>
/// The relative errors of forecast daily volumes in one holiday, or on all other days (Wang et al., "Measurement and
/// Prediction of Regional Traffic Volume in Holidays"). A period is the days that one fold scored of one occurrence of
/// the holiday, or all its other days. Each measure is null if every volume was zero.
/// </summary>
/// <param name="Holiday">The holiday's name, or null for the other days.</param>
/// <param name="Days">The days that were scored, once for each fold that covers them.</param>
/// <param name="ZeroDays">How many of them had no count, and so have no relative error.</param>
/// <param name="Periods">The periods that the peak errors are averaged over.</param>
/// <param name="Mre">The mean of |actual − forecast| / actual.</param>
/// <param name="Repv">That error between a period's highest actual and its highest forecast, on whatever days.</param>
/// <param name="Repd">That error on the day of the highest actual.</param>
public sealed record HolidayAccuracy(
    string? Holiday,
    int Days,
    int ZeroDays,
    int Periods,
    double? Mre,
    double? Repv,
    double? Repd
)
{
    /// <summary>
    /// Scores each day that a fold forecast in full and that has no outage. Holidays come in the order of their names,
    /// after the other days. A grid of weeks or months gives nothing.
    /// </summary>
    public static IReadOnlyList<HolidayAccuracy> Of(CountSeries series, IEnumerable<Fold> folds)
    {
        if (!series.Grid.Interval.HasWeeklySeason)
        {
            return [];
        }

        // One more step shows whether the last day is whole.
        var padded = series.Extend(1);
        var days = LocalDay.Of(padded);
        var scored =
            from fold in folds.Index()
            let first = fold.Item.TrainingLength
            from day in days
            where day.Steps.Start >= first && day.Steps.End <= first + fold.Item.Forecasts.Count
            let actual = day.Steps.Steps().Sum(step => padded[step] ?? double.NaN)
            where !double.IsNaN(actual)
            let holiday = series.Holidays.On(day.Date)
            select new ScoredDay(
                holiday?.Name,
                (fold.Index, holiday is null ? default : day.Date.PlusDays(-holiday.Day)),
                actual,
                day.Steps.Steps().Sum(step => fold.Item.Forecasts[step - first].Mean)
            );
        return [.. scored.GroupBy(day => day.Holiday).OrderBy(each => each.Key, StringComparer.Ordinal).Select(Pool)];
    }

    private static HolidayAccuracy Pool(IGrouping<string?, ScoredDay> days)
    {
        static double? Error(double actual, double forecast) => actual > 0 ? Math.Abs(1 - (forecast / actual)) : null;
        var peaks = days.GroupBy(day => day.Period)
            .Select(period => (Day: period.MaxBy(day => day.Actual)!, Forecast: period.Max(day => day.Forecast)))
            .Where(peak => peak.Day.Actual > 0)
            .ToList();
        return new HolidayAccuracy(
            days.Key,
            days.Count(),
            days.Count(day => day.Actual == 0),
            peaks.Count,
            days.Average(day => Error(day.Actual, day.Forecast)),
            peaks.Average(peak => Error(peak.Day.Actual, peak.Forecast)),
            peaks.Average(peak => Error(peak.Day.Actual, peak.Day.Forecast))
        );
    }

    private sealed record ScoredDay(string? Holiday, (int Fold, LocalDate Eve) Period, double Actual, double Forecast);
}
