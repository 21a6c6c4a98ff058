using System.Globalization;

namespace ServerlessForecast.Core.Series;

/// <summary>The days of a series, numbered from 0, for comparing years. A longer step counts as one day.</summary>
internal sealed class YearGrid
{
    private readonly TimeGrid grid;

    private YearGrid(CountSeries series)
    {
        var start = series.Grid.LocalAt(0).Date.AtMidnight();
        grid = series.Grid.Interval.IsSubDaily ? new TimeGrid(start, GridInterval.Day) : series.Grid;
        Days = series.Days();
    }

    /// <summary>The steps of each day.</summary>
    public Stretch[] Days { get; }

    public double PerYear => grid.Interval.StepsPerYear;

    /// <summary>Every number of years by which a day can move and still be in the series, or next to it.</summary>
    public IEnumerable<int> Shifts =>
        Enumerable.Range(-(int)(Days.Length / PerYear) - 1, (2 * (int)(Days.Length / PerYear)) + 3);

    /// <summary>Null if the counts span less than a year, so that no date can recur.</summary>
    public static YearGrid? Of(Schedule schedule) =>
        schedule.Span.Length > schedule.Series.Grid.Interval.StepsPerYear ? new YearGrid(schedule.Series) : null;

    /// <summary>The days of this grid in some calendar days.</summary>
    public double From(double calendarDays) => calendarDays * grid.Interval.StepsPerDay;

    /// <summary>The day nearest to the same date some years later.</summary>
    public int Shift(int day, int years) =>
        grid.Interval == GridInterval.Day
            ? (int)grid.Interval.StepsBetween(grid.LocalAt(0), grid.LocalAt(day).PlusYears(years))
            : day + (int)Math.Round(years * PerYear);

    public Stretch Shift(Stretch days, int years) => new(Shift(days.Start, years), Shift(days.End, years));

    /// <summary>Those of some days that the series has.</summary>
    public IEnumerable<int> Within(Stretch days) => days.Intersect(new Stretch(0, Days.Length)).Steps();

    /// <summary>Such as "each year from 1 Nov to 31 Mar".</summary>
    public string Describe(Stretch days)
    {
        var (first, last) = (grid.LocalAt(days.Start).Date, grid.LocalAt(days.End).Date.PlusDays(-1));
        return first == last
            ? string.Create(CultureInfo.InvariantCulture, $"each year on {first:d MMM}")
            : string.Create(CultureInfo.InvariantCulture, $"each year from {first:d MMM} to {last:d MMM}");
    }
}
