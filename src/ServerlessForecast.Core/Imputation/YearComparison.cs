using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>The steps of a year that the year before has too, and those of that year.</summary>
internal sealed record YearComparison(Stretch Current, Stretch Previous, bool IsWhole)
{
    /// <summary>Fewer days would compare one weekday with another.</summary>
    private const int LeastDays = 7;

    /// <returns>Null if the years have next to no dates in common.</returns>
    public static YearComparison? Of(CountSeries series, CoarseSteps layout, CalendarPeriod year)
    {
        var grid = series.Grid;
        var (whole, before) = (year.On(grid), (year with { Start = year.Start.PlusYears(-1) }).On(grid));
        var (current, previous) = (layout.Inside(whole), layout.Inside(before));
        if (previous.Length == 0)
        {
            return null;
        }

        // A year of 53 weeks must not seem to have grown by one.
        var areWhole = layout.Spans(whole) && layout.Spans(before);
        if (areWhole && (grid.Interval != GridInterval.Week || whole.Length == before.Length))
        {
            return new(current, previous, IsWhole: true);
        }

        current = current.Intersect(new Stretch(Shifted(grid, 0, 1), series.Length));
        return current.Length >= LeastDays * grid.Interval.StepsPerDay
            ? new(current, layout.Inside(new(Shifted(grid, current.Start, -1), Shifted(grid, current.End, -1))), false)
            : null;
    }

    private static int Shifted(TimeGrid grid, int step, int years)
    {
        var time = grid.LocalAt(step);
        var sameDate = time is { Month: 2, Day: 29 }
            ? new LocalDateTime(time.Year + years, 3, 1, 0, 0)
            : time.PlusYears(years);
        return grid.Interval == GridInterval.Week
            ? step + (years * grid.Interval.Season)
            : grid.FirstStepFrom(grid.Zone.AtLeniently(sameDate).ToInstant());
    }
}
