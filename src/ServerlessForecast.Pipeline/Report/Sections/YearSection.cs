using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Report.Charts;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The last year with its outages and fills, the yearly totals, and the suspect stretches.</summary>
internal static class YearSection
{
    private const int MostBars = 366;
    private const int MostFlags = 8;

    /// <param name="series">As it was filled.</param>
    public static Html Of(
        CountSeries series,
        FilledSeries filled,
        IReadOnlyList<TotalRow> totals,
        IReadOnlyList<Flag> flags
    ) =>
        Html.Of(
            $"""
            <section><h3>The year and its outages</h3><p>{Words(series, filled)}</p>{ChartOf(series, filled, flags)}
            {TotalsSection.Table(totals, 1)}{Flags(series.Grid, flags)}</section>{TotalsSection.Trend(totals)}
            """
        );

    private static string? Words(CountSeries series, FilledSeries filled)
    {
        var states = Enumerable.Range(0, series.Length).CountBy(series.StateAt).ToDictionary();
        var missing = (double)states.GetValueOrDefault(StepState.Outage);
        string? Idle(StepState state, string sentence) =>
            states.TryGetValue(state, out var steps)
                ? string.Concat(
                    $"For {Wording.Percent((double)steps / series.Length)} of the time {sentence}",
                    Wording.Times(series.Recurrences, state) is { } times ? $": {times}." : "."
                )
                : null;
        return Notes.Join(
            missing == 0
                ? "There were no outages, so the totals are exact."
                : $"{Wording.Percent(missing / (missing + states.GetValueOrDefault(StepState.Counted)))} of the time{(states.Count > 2 ? " open and watched" : "")} was not counted, in "
                    + $"{Wording.Plural(filled.Gaps.Count(gap => gap.Total?.Mean != 0), "outage")}. Each is filled with what was probably there; no real count is changed.",
            Idle(StepState.Closed, "the site was closed, which counts as zero"),
            Idle(StepState.Unwatched, "the site was not watched, which the totals leave out")
        );
    }

    private static Html ChartOf(CountSeries series, FilledSeries filled, IReadOnlyList<Flag> flags)
    {
        // A bar is a day, or a step if that is longer.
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

        IEnumerable<(double, double)> Ranges(IEnumerable<Stretch> stretches) =>
            stretches.Select(each => (Place(each.Start), Place(each.End)));

        // Nights and weekends would only stripe the chart.
        IEnumerable<(double, double)> Days(StepState state) =>
            Ranges(Stretch.Where(series.Length, step => series.StateAt(step) == state))
                .Where(range => range.Item2 - range.Item1 > 3);

        double[] counted = [.. bars.Select(bar => bar.Steps().Sum(step => steps[step].Counted))];
        double[] whole =
        [
            .. bars.Select(bar => bar.Steps().Sum(step => steps[step].Value?.Mean ?? steps[step].Counted)),
        ];
        var before = grid.Interval.IsSubDaily
            ? grid.LocalAt(bars[0].Start).PlusDays(-1)
            : grid.LocalAt(bars[0].Start - 1);
        var unit = grid.Interval.IsSubDaily ? "day" : Wording.Step(grid.Interval);
        var gap = bars.Count < 100 ? 0.15 : 0;
        return new Chart(
            Axis.OfTimes("Date", 0, [before, .. bars.Select(bar => grid.LocalAt(bar.Start))], 8),
            Axis.OfNumbers($"Count per {unit}", 0, whole.Max())
        )
            .Shade("outage", "Outage", Ranges(filled.Gaps.Select(each => each.Steps)))
            .Shade("closed", "Closed", Days(StepState.Closed))
            .Shade("unwatched", "Unwatched", Days(StepState.Unwatched))
            .Bars("filled", "Filled", 0, [.. whole.Select((total, i) => total > counted[i] ? total : 0)], gap)
            .Bars("observed", "Counted", 0, counted, gap)
            .Shade("suspect", "Suspect", Ranges(flags.Select(flag => flag.Stretch)), 0.04)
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
