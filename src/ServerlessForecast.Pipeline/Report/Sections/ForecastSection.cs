using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The recommended forecast, after the recent counts.</summary>
internal static class ForecastSection
{
    public static Html Of(ForecastFigure figure, ForecastSummary totals)
    {
        var (grid, counts, (model, first, means, low, high)) = (figure.Grid, figure.Counts, figure.Bands);
        var (start, peak) = (first - counts.Length, Array.IndexOf(means, means.Max()));
        IEnumerable<(double, double)> Ranges(StepState state) =>
            figure
                .Idle.Where(run => run.State == state)
                .Select(run => ((double)run.Steps.Start, (double)run.Steps.End));

        var leftOut = figure.Idle.Any(run => run.State == StepState.Unwatched && run.Steps.End > first)
            ? "That leaves out the times that the site does not watch."
            : null;
        var chart = new Chart(
            Axis.OfTime(grid, new Stretch(start, first + means.Length)),
            Axis.OfNumbers($"Count per {Wording.Step(grid.Interval)}", 0, counts.Concat(high).Concat(means).Max())
        )
            .Shade("outage", "Outage", Ranges(StepState.Outage))
            .Shade("closed", "Closed", Ranges(StepState.Closed))
            .Shade("unwatched", "Unwatched", Ranges(StepState.Unwatched))
            .Line("counted", "Counted", start, counts)
            .Band("wide", "90% likely", first, low, high)
            .Band("narrow", "50% likely", first, figure.Q25, figure.Q75)
            .Line("expected", "Expected", first, means);
        var busiest =
            means.Max() > 1.05 * means.Min()
                ? Html.Of(
                    $"""
                    The busiest {Wording.Step(grid.Interval)} should be {Wording.Time(grid, first + peak)}, with
                    {Wording.Count(Wording.Rough(low[peak]))} to {Wording.Count(
                        Wording.Rough(high[peak])
                    )}.
                    """
                )
                : null;
        return Html.Of(
            $"""
            <section><h3>What to expect</h3>
            <p>About <strong>{SumWording.Total(totals.Whole)}</strong> in the {totals.Span} from
            {Wording.Time(grid, first)}, and 90% likely {SumWording.Range(totals.Whole)}, by the model
            <code>{model}</code>. {leftOut} {busiest}
            {(figure.FallbackReason is { } reason ? $"This is the plain average, because {reason}." : null)}</p>
            {chart.Render("The forecast and its bands, after the recent counts")}{DayTable.Of(totals)}</section>
            """
        );
    }
}
