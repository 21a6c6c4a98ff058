using NodaTime;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.HolidayGrowth;

/// <summary>
/// A fit of <c>holiday-cg</c> or <c>holiday-eg</c>. Its means depend on the calendar alone. The history's own errors
/// would hide the drift of a trend that is continued, so it is refitted at earlier dates to see how forecasts fare.
/// </summary>
internal sealed class HolidayGrowthFit : FittedModel
{
    /// <summary>Each costs a whole fit.</summary>
    private const int Refits = 6;

    /// <summary>Enough for the refits to look a year ahead, and no whole number of weeks.</summary>
    private const int MostDaysApart = 75;

    private readonly DayProfile profile;
    private readonly DayVolume[] days;
    private readonly GrowthCurve curve;
    private readonly Lazy<(LeadErrors Fitted, LeadErrors Ahead)> errors;

    public HolidayGrowthFit(CountSeries history, DayProfile profile, DayVolume[] days, GrowthTerms terms)
        : base(history)
    {
        (this.profile, this.days, curve) = (profile, days, new GrowthCurve(days, terms));
        errors = new(() => Replay(terms));
    }

    public override IReadOnlyList<Parameter> Parameters => [.. curve.Parameters()];

    public override IReadOnlyList<DayComponents> Components(int steps) =>
        [.. LocalDay.Of(History.Extend(steps)).Select(day => curve.On(day.Date, History.Holidays.On(day.Date)))];

    public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
    {
        var ((fitted, ahead), last) = (errors.Value, days[^1].Date);
        var limit = new GrowthLimit(History);
        CountDistribution Around(double mean, int week)
        {
            var variance = Math.Max(fitted.Variance(1, mean), week > 0 ? ahead.Variance(week, mean) : 0);
            return CountDistribution.FromMoments(mean, Math.Min(variance, limit.Variance(mean)), History.Unit);
        }

        return
        [
            .. Means(curve, series, LocalDay.Of(series).Where(day => day.Steps.End > first))
                .Where(each => each.Step >= first)
                .Select(each => Around(Math.Min(each.Mean, limit.At(each.Step)), WeekAfter(last, each.Date))),
        ];
    }

    private static int WeekAfter(LocalDate origin, LocalDate date) => (Period.DaysBetween(origin, date) + 6) / 7;

    private IEnumerable<(int Step, LocalDate Date, double Mean)> Means(
        GrowthCurve by,
        CountSeries series,
        IEnumerable<LocalDay> wanted
    )
    {
        var calendar = series.Calendar;
        foreach (var (date, steps) in wanted)
        {
            var volume = by.On(date, series.Holidays.On(date)).Expected;
            for (var t = steps.Start; t < steps.End; t++)
            {
                yield return (t, date, volume * profile.ShareOf(calendar.Span[t]));
            }
        }
    }

    /// <summary>The errors within the history, and those of the refits by the week of their lead time.</summary>
    private (LeadErrors Fitted, LeadErrors Ahead) Replay(GrowthTerms terms)
    {
        var all = LocalDay.Of(History);
        void Record(LeadErrors into, GrowthCurve by, LocalDate? origin)
        {
            foreach (var (step, date, mean) in Means(by, History, all.Where(day => !(day.Date <= origin))))
            {
                if (History[step] is { } count)
                {
                    into.Add(origin is null ? 1 : WeekAfter(origin.Value, date), mean, count);
                }
            }
        }

        var (fitted, ahead) = (
            new LeadErrors(History.Summary.Mean, History.Unit),
            new LeadErrors(History.Summary.Mean, History.Unit)
        );
        Record(fitted, curve, origin: null);
        var apart = Math.Min(MostDaysApart, days.Length / (2 * Refits));
        foreach (var earlier in Enumerable.Range(1, Refits).Select(refit => days[..^(refit * apart)]))
        {
            if (HolidayGrowthModel.WhyTooFew(earlier) is null)
            {
                Record(ahead, new GrowthCurve(earlier, terms), earlier[^1].Date);
            }
        }

        return (fitted, ahead);
    }
}
