using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Figures;

/// <summary>The usual week, and how counts follow earlier ones. Filled values play no part.</summary>
/// <param name="Week">
/// The mean count in each hour, or in each step if that is longer, from Monday; null on a grid without weeks.
/// </param>
internal sealed record PatternFigure(
    TimeGrid Grid,
    int Observed,
    double?[]? Week,
    Correlogram Correlogram
)
{
    private const int LeastObserved = 20;
    private const int MostLags = 200;

    /// <summary>Null if the counts are too few, or never vary.</summary>
    public static PatternFigure? Of(CountSeries series)
    {
        var interval = series.Grid.Interval;
        var lags = Math.Min(
            Math.Min(MostLags, series.Length / 3),
            (interval.IsSubDaily ? 2 : 4) * interval.ShortSeason
        );
        return series.Summary is { Observed: >= LeastObserved, Variance: > 0 }
            ? new(
                series.Grid,
                series.Summary.Observed,
                interval.HasWeeklySeason ? WeekOf(series) : null,
                Correlogram.Of(series, lags)
            )
            : null;
    }

    private static double?[] WeekOf(CountSeries series)
    {
        var minutes = series.Grid.Interval.Minutes;
        var cellMinutes = Math.Max(NodaConstants.MinutesPerHour, minutes);
        var cells = new (double Sum, int Steps)[NodaConstants.MinutesPerWeek / cellMinutes];
        for (var t = 0; t < series.Length; t++)
        {
            if (series[t] is { } count)
            {
                ref var cell = ref cells[series.Grid.SeasonPosition(t) * minutes / cellMinutes];
                cell = (cell.Sum + count, cell.Steps + 1);
            }
        }

        return Array.ConvertAll(cells, cell =>
            cell.Steps == 0 ? (double?)null : cell.Sum / cell.Steps * cellMinutes / minutes
        );
    }
}
