using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Report.Charts;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The recommended forecast, after the recent counts.</summary>
internal static class OutlookSection
{
    private const int MostSteps = 1000;

    public static Html Of(CountSeries series, string model, Fold future, ForecastSummary totals)
    {
        var (grid, forecasts) = (series.Grid, future.Forecasts.Take(MostSteps).ToList());
        double[] Quantiles(double level) => [.. forecasts.Select(forecast => forecast.Quantile(level))];
        var recent = new Stretch(
            Math.Max(
                0,
                series.Length
                    - Math.Min(
                        MostSteps,
                        Math.Max(forecasts.Count, (grid.Interval.IsSubDaily ? 1 : 3) * grid.Interval.Season)
                    )
            ),
            series.Length
        );
        double[] counts = [.. recent.Steps().Select(step => series[step] ?? double.NaN)];
        double[] means = [.. forecasts.Select(forecast => forecast.Mean)];
        var (high, peak) = (Quantiles(0.95), Array.IndexOf(means, means.Max()));

        var ahead = series.Extend(means.Length);
        IEnumerable<(double, double)> Ranges(StepState state, int end) =>
            Stretch
                .Where(end, step => ahead.StateAt(step) == state)
                .Select(run => ((double)run.Start, (double)run.End));
        var leftOut = Enumerable
            .Range(series.Length, means.Length)
            .Any(step => ahead.StateAt(step) == StepState.Unwatched)
            ? "That leaves out the times that the site does not watch."
            : null;
        var chart = new Chart(
            Axis.OfTime(grid, new Stretch(recent.Start, series.Length + means.Length)),
            Axis.OfNumbers($"Count per {Wording.Step(grid.Interval)}", 0, counts.Concat(high).Concat(means).Max())
        )
            .Shade("outage", "Outage", Ranges(StepState.Outage, series.Length))
            .Shade("closed", "Closed", Ranges(StepState.Closed, ahead.Length))
            .Shade("unwatched", "Unwatched", Ranges(StepState.Unwatched, ahead.Length))
            .Line("counted", "Counted", recent.Start, counts)
            .Band("wide", "90% likely", series.Length, Quantiles(0.05), high)
            .Band("narrow", "50% likely", series.Length, Quantiles(0.25), Quantiles(0.75))
            .Line("expected", "Expected", series.Length, means);
        var busiest =
            means.Max() > 1.05 * means.Min()
                ? Html.Of(
                    $"""
                    The busiest {Wording.Step(grid.Interval)} should be {Wording.Time(grid, series.Length + peak)}, with
                    {Wording.Count(Wording.Rough(forecasts[peak].Quantile(0.05)))} to {Wording.Count(
                        Wording.Rough(high[peak])
                    )}.
                    """
                )
                : null;
        return Html.Of(
            $"""
            <section><h3>What to expect</h3>
            <p>About <strong>{SumWording.Total(totals.Whole)}</strong> in the {totals.Span} from
            {Wording.Time(grid, series.Length)}, and 90% likely {SumWording.Range(totals.Whole)}, by the model
            <code>{model}</code>. {leftOut} {busiest}
            {(future.FallbackReason is { } reason ? $"This is the plain average, because {reason}." : null)}</p>
            {chart.Render("The forecast and its bands, after the recent counts")}{DayTable.Of(totals)}</section>
            """
        );
    }
}
