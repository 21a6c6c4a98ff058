using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The last year with its outages and fills, the yearly totals, and the suspect stretches.</summary>
internal static class YearSection
{
    private const int MostFlags = 8;

    public static Html Of(FillFigures figures) =>
        Html.Of(
            $"""
            <section><h3>The year and its outages</h3><p>{Words(figures)}</p>{ChartOf(figures.Year)}
            {TotalsSection.Table(figures.Totals, 1)}{Flags(figures.Grid, figures.Flags)}</section>{TotalsSection.Trend(
                figures.Totals
            )}
            """
        );

    private static string? Words(FillFigures figures)
    {
        var states = figures.States;
        var missing = (double)states.GetValueOrDefault(StepState.Outage);
        string? Idle(StepState state, string sentence) =>
            states.TryGetValue(state, out var steps)
                ? string.Concat(
                    $"For {Wording.Percent((double)steps / states.Values.Sum())} of the time {sentence}",
                    Wording.Times(figures.Recurrences, state) is { } times ? $": {times}." : "."
                )
                : null;
        return Notes.Join(
            missing == 0
                ? "There were no outages, so the totals are exact."
                : $"{Wording.Percent(missing / (missing + states.GetValueOrDefault(StepState.Counted)))} of the time{(states.Count > 2 ? " open and watched" : "")} was not counted, in "
                    + $"{Wording.Plural(figures.Outages, "outage")}. Each is filled with what was probably there; no real count is changed.",
            Idle(StepState.Closed, "the site was closed, which counts as zero"),
            Idle(StepState.Unwatched, "the site was not watched, which the totals leave out")
        );
    }

    private static Html ChartOf(YearFigure year)
    {
        static IEnumerable<(double, double)> Ranges(YearFigure.Extent[] extents) =>
            extents.Select(each => (each.From, each.To));

        var (grid, starts, counted, totals) = (year.Grid, year.Starts, year.Counted, year.Totals);
        var before = grid.Interval.IsSubDaily ? grid.LocalAt(starts[0]).PlusDays(-1) : grid.LocalAt(starts[0] - 1);
        var unit = grid.Interval.IsSubDaily ? "day" : Wording.Step(grid.Interval);
        var gap = starts.Length < 100 ? 0.15 : 0;
        return new Chart(
            Axis.OfTimes("Date", 0, [before, .. starts.Select(grid.LocalAt)], 8),
            Axis.OfNumbers($"Count per {unit}", 0, totals.Max())
        )
            .Shade("outage", "Outage", Ranges(year.Outages))
            .Shade("closed", "Closed", Ranges(year.Closed))
            .Shade("unwatched", "Unwatched", Ranges(year.Unwatched))
            .Bars("filled", "Filled", 0, [.. totals.Select((total, i) => total > counted[i] ? total : 0)], gap)
            .Bars("observed", "Counted", 0, counted, gap)
            .Shade("suspect", "Suspect", Ranges(year.Suspect), 0.04)
            .Render($"The count of each {unit}, with the outages filled");
    }

    private static Html Flags(TimeGrid grid, IReadOnlyList<Flag> flags)
    {
        var items = flags
            .OrderByDescending(flag => flag.Stretch.Length)
            .Take(MostFlags)
            .OrderBy(flag => flag.Stretch.Start)
            .Select(flag => Html.Of($"<li>{Wording.Time(grid, flag.Stretch.Start)}: {flag.Detail}</li>"));
        var rest =
            flags.Count > MostFlags ? $" These are the longest of {flags.Count}; the flags table has them all." : null;
        return flags.Count == 0 ? Html.Empty : Html.Of($"<p>Some counts may not be real.{rest}</p><ul>{items}</ul>");
    }
}
