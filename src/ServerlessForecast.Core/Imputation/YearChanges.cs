using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>Two years' totals over the same dates, on joint draws.</summary>
internal sealed record ComparedYears(YearComparison Steps, TotalDraws Current, TotalDraws Previous)
{
    public (LocalDate First, LocalDate Last) Dates(TimeGrid grid) =>
        (grid.LocalAt(Steps.Current.Start).Date, grid.LocalAt(Steps.Current.End).PlusSeconds(-1).Date);

    public YearChange? Change(TimeGrid grid) => YearChange.Of(Dates(grid), Current, Previous, Steps.IsWhole);
}

/// <summary>Compares each year of a series with the one before, as the fills pass.</summary>
internal sealed class YearChanges
{
    private readonly (LocalDate Year, YearComparison Steps)[] comparisons;

    public YearChanges(CountSeries series, CoarseSteps layout, IEnumerable<CalendarPeriod> years)
    {
        comparisons =
        [
            .. from year in years
            let steps = YearComparison.Of(series, layout, year)
            where steps is not null
            select (year.Start, steps),
        ];
        int[] ends =
        [
            .. comparisons
                .SelectMany(each => new[] { each.Steps.Current, each.Steps.Previous })
                .SelectMany(steps => new[] { steps.Start, steps.End })
                .Union([0, series.Length])
                .Order(),
        ];
        Pieces = new Partition(
            series,
            [.. ends.Zip(ends.Skip(1), (start, end) => new Stretch(start, end))],
            FilledSeries.Draws
        );
    }

    /// <summary>The series, cut wherever a comparison starts or ends.</summary>
    public Partition Pieces { get; }

    /// <summary>By the later year's first date. Call it after the last fill.</summary>
    public Dictionary<LocalDate, ComparedYears> Finish(bool[] isUnfilled)
    {
        var pieces = Pieces.Finish(isUnfilled).ToList();
        TotalDraws? Sum(Stretch steps) =>
            TotalDraws.Sum(pieces.Where(piece => piece.Steps.Intersect(steps).Length > 0));
        return (
            from each in comparisons
            let current = Sum(each.Steps.Current)
            let previous = Sum(each.Steps.Previous)
            where current is not null && previous is not null
            select (each.Year, new ComparedYears(each.Steps, current, previous))
        ).ToDictionary();
    }
}
