using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

internal enum PeriodKind
{
    Day,
    Month,
    Year,
}

/// <summary>A day, month or year of the local calendar, and the steps of a series that start in it.</summary>
/// <param name="IsComplete">Whether the series spans all of it.</param>
internal sealed record CalendarPeriod(PeriodKind Kind, LocalDate Start, Stretch Steps, bool IsComplete)
{
    /// <summary>The periods of each kind that is no shorter than a step.</summary>
    /// <param name="yearStart">The month in which a year starts.</param>
    public static IEnumerable<IReadOnlyList<CalendarPeriod>> Of(CountSeries series, int yearStart)
    {
        var grid = series.Grid;
        LocalDate[] dates = [.. Enumerable.Range(-1, series.Length + 2).Select(step => grid.LocalAt(step).Date)];
        var shortest =
            grid.Interval.HasWeeklySeason ? PeriodKind.Day
            : grid.Interval.Months <= 1 ? PeriodKind.Month
            : PeriodKind.Year;
        return Enum.GetValues<PeriodKind>()
            .Where(kind => kind >= shortest)
            .Select(kind =>
            {
                LocalDate StartAt(int step) => StartOf(kind, dates[step + 1], yearStart);
                return Stretch
                    .Split(series.Length, StartAt)
                    .Select(steps => new CalendarPeriod(
                        kind,
                        StartAt(steps.Start),
                        steps,
                        StartAt(steps.Start - 1) != StartAt(steps.Start) && StartAt(steps.End) != StartAt(steps.Start)
                    ))
                    .ToList();
            });
    }

    private static LocalDate StartOf(PeriodKind kind, LocalDate date, int yearStart) =>
        kind switch
        {
            PeriodKind.Day => date,
            PeriodKind.Month => new LocalDate(date.Year, date.Month, 1),
            _ => new LocalDate(date.Year - (date.Month < yearStart ? 1 : 0), yearStart, 1),
        };
}
