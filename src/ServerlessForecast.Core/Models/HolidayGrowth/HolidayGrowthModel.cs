using NodaTime;
using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Options;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.HolidayGrowth;

/// <summary>
/// Daily volume as trend × year × week × holiday, where each day of each holiday has its own effect, which may grow
/// exponentially (Wang et al., "Measurement and Prediction of Regional Traffic Volume in Holidays").
/// </summary>
/// <remarks>No data are on record for the constants of this folder: take them as judgements.</remarks>
internal sealed class HolidayGrowthModel(bool holidaysGrow, ModelOptions options) : IForecastModel
{
    /// <summary>Two of each weekday.</summary>
    private const int LeastDays = 14;

    private readonly int changepoints = options.Whole("changepoints", 0, 100) ?? 25;
    private readonly double flexibility = options.Number("flexibility", 0.001, 100) ?? 0.5;
    private readonly int? harmonics = options.Whole("harmonics", 0, 30);
    private readonly WeeklyTerm weekly = options.Choice("weekly", WeeklyTerm.On);
    private readonly double growth = holidaysGrow ? options.Number("growth", 0.001, 10) ?? 0.05 : 0;

    public FittedModel Fit(CountSeries history)
    {
        if (!history.Grid.Interval.HasWeeklySeason)
        {
            throw new UnsuitableHistoryException("the steps are longer than a day");
        }

        var profile = new DayProfile(history);
        var days = profile.Volumes(history);
        if (WhyTooFew(days) is { } reason)
        {
            throw new UnsuitableHistoryException(reason);
        }

        // Until each date has come twice, the year cannot be told from the trend.
        var hasTwoYears = Period.DaysBetween(days[0].Date, days[^1].Date) + 1 >= 2 * 365;
        var terms = new GrowthTerms(
            changepoints,
            flexibility,
            harmonics ?? (hasTwoYears ? 10 : 0),
            weekly == WeeklyTerm.On,
            growth
        );
        return new HolidayGrowthFit(history, profile, days, terms);
    }

    /// <summary>Why a curve cannot be fitted to some days, or null if it can.</summary>
    public static string? WhyTooFew(DayVolume[] days) =>
        days.Length < LeastDays ? $"fewer than {LeastDays} days were observed"
        : days.Count(day => day.Volume > 0) < 3 ? "fewer than 3 days are above zero"
        : null;
}
