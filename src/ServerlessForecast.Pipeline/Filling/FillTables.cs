using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>Turns a site's fills into rows.</summary>
internal sealed class FillTables(string site, CountSeries series, FilledSeries filled)
{
    private readonly BlindSpots blindSpots = new(series);

    private TimeGrid Grid => series.Grid;

    private IEnumerable<int> MissingSteps => series.Gaps().SelectMany(gap => gap.Steps());

    public IEnumerable<FilledRow> Filled()
    {
        var next = 0;
        for (var step = 0; step < series.Length; step++)
        {
            yield return new FilledRow(
                site,
                StepTime.Of(Grid, step),
                series[step],
                series[step] is null ? filled.Steps[next++] : null
            );
        }
    }

    public IEnumerable<ImputationRow> Imputations() =>
        MissingSteps
            .Zip(filled.Imputations)
            .SelectMany(each =>
                each.Second.Select((value, i) => new ImputationRow(site, i + 1, StepTime.Of(Grid, each.First), value))
            );

    public IEnumerable<GapRow> Gaps(string method) =>
        series
            .Gaps()
            .Zip(filled.Gaps, (gap, total) =>
                new GapRow(
                    site,
                    TimeRange.Of(Grid, gap),
                    total,
                    filled.FallbackReason is null ? method : "mean",
                    Note(gap, null)
                )
            );

    public IEnumerable<TotalRow> Totals(int yearStart) =>
        CalendarPeriod
            .Of(series, yearStart)
            .SelectMany(kind => kind)
            .Zip(filled.Periods, (period, missing) =>
            {
                var (name, observed) = (
                    $"{period.Kind}".ToLowerInvariant(),
                    period.Steps.Steps().Sum(step => series[step] ?? 0)
                );
                return new TotalRow(
                    site,
                    name,
                    Grid.Zone.AtLeniently(period.Start.AtMidnight()).ToDateTimeUtc(),
                    period.Start.ToDateOnly(),
                    period.Steps.Length,
                    period.Steps.Steps().Count(step => series[step] is null),
                    period.IsComplete,
                    observed,
                    missing.Mean,
                    missing.StandardError,
                    observed + missing.Q05,
                    observed + missing.Q95,
                    Note(period.Steps, period.IsComplete ? null : $"The site's rows span only part of this {name}.")
                );
            });

    private string? Note(Stretch stretch, string? first) =>
        Notes.Join(
            first,
            filled.FallbackReason is { } reason && stretch.Steps().Any(step => series[step] is null)
                ? Notes.Fallback(reason)
                : null,
            blindSpots.In(stretch)
        );
}
