using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>A day, month or year of the local calendar.</summary>
internal readonly record struct CalendarPeriod(PeriodKind Kind, LocalDate Start)
{
    public CalendarPeriod Next =>
        this with
        {
            Start = Kind == PeriodKind.Day ? Start.PlusDays(1) : Start.PlusMonths(Kind == PeriodKind.Month ? 1 : 12),
        };

    /// <summary>The kinds that are no shorter than a step.</summary>
    public static IEnumerable<PeriodKind> KindsFor(GridInterval interval) =>
        interval.HasWeeklySeason ? [PeriodKind.Day, PeriodKind.Month, PeriodKind.Year]
        : interval.Months <= 1 ? [PeriodKind.Month, PeriodKind.Year]
        : [PeriodKind.Year];

    /// <summary>The periods in which the steps of a series start.</summary>
    /// <param name="yearStart">The month in which a year starts.</param>
    public static IEnumerable<CalendarPeriod> Of(CountSeries series, PeriodKind kind, int yearStart)
    {
        var (first, last) = (series.Grid.LocalAt(0).Date, series.Grid.LocalAt(series.Length - 1).Date);
        var start = kind switch
        {
            PeriodKind.Day => first,
            PeriodKind.Month => new LocalDate(first.Year, first.Month, 1),
            _ => new LocalDate(first.Year - (first.Month < yearStart ? 1 : 0), yearStart, 1),
        };
        for (var period = new CalendarPeriod(kind, start); period.Start <= last; period = period.Next)
        {
            yield return period;
        }
    }

    /// <summary>The steps of a grid that start in it. They may be negative.</summary>
    public Stretch On(TimeGrid grid)
    {
        int From(LocalDate date) => grid.FirstStepFrom(grid.Zone.AtLeniently(date.AtMidnight()).ToInstant());
        return new Stretch(From(Start), From(Next.Start));
    }
}
