using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Figures;

/// <summary>The last year of a site as bars, each of a day or of a step if that is longer.</summary>
/// <param name="Grid">That of the results.</param>
/// <param name="Starts">The first step of each bar.</param>
/// <param name="Totals">What each bar comes to with its outages filled.</param>
internal sealed record YearFigure(
    TimeGrid Grid,
    int[] Starts,
    double[] Counted,
    double[] Totals,
    YearFigure.Extent[] Outages,
    YearFigure.Extent[] Closed,
    YearFigure.Extent[] Unwatched,
    YearFigure.Extent[] Suspect
)
{
    private const int MostBars = 366;

    /// <summary>Nights and weekends would only stripe the chart.</summary>
    private const int LeastIdleBars = 3;

    /// <param name="series">As it was filled.</param>
    public static YearFigure Of(CountSeries series, FilledSeries filled, IEnumerable<Flag> flags)
    {
        var (grid, steps) = (filled.Grid, filled.Steps);
        var bars = Stretch.Split(steps.Count, step => grid.LocalAt(step).Date).TakeLast(MostBars).ToList();
        Instant[] edges = [.. bars.Select(bar => grid.InstantAt(bar.Start)), grid.InstantAt(steps.Count)];
        double Place(int step)
        {
            var time = series.Grid.InstantAt(step);
            var found = Array.BinarySearch(edges, time);
            var bar = Math.Min(found >= 0 ? found : ~found - 1, bars.Count - 1);
            return bar < 0 ? -1 : bar + ((time - edges[bar]) / (edges[bar + 1] - edges[bar]));
        }

        Extent[] Extents(IEnumerable<Stretch> stretches) =>
            [.. stretches.Select(each => new Extent(Place(each.Start), Place(each.End)))];
        Extent[] Idle(StepState state) =>
            Array.FindAll(Extents(Stretch.Where(series.Length, step => series.StateAt(step) == state)), each =>
                each.To - each.From > LeastIdleBars
            );

        return new(
            grid,
            [.. bars.Select(bar => bar.Start)],
            [.. bars.Select(bar => bar.Steps().Sum(step => steps[step].Counted))],
            [.. bars.Select(bar => bar.Steps().Sum(step => steps[step].Value?.Mean ?? steps[step].Counted))],
            Extents(filled.Gaps.Select(gap => gap.Steps)),
            Idle(StepState.Closed),
            Idle(StepState.Unwatched),
            Extents(flags.Select(flag => flag.Stretch))
        );
    }

    /// <summary>In bars from the first.</summary>
    internal sealed record Extent(double From, double To);
}
