using NodaTime;
using ServerlessForecast.Core.Models.Intermittent;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Tables;

public sealed record SiteRow(string Site, Status Status, string? Note)
{
    public string? Interval { get; init; }

    public string? Timezone { get; init; }

    /// <summary>The start of the first observed step.</summary>
    public DateTime? First { get; init; }

    /// <summary>The start of the last observed step.</summary>
    public DateTime? Last { get; init; }

    /// <summary>The outages from the site's first row to its last, in steps.</summary>
    public int? Missing { get; init; }

    public int? Closed { get; init; }

    public int? Unwatched { get; init; }

    public CountSummary? Counts { get; init; }

    public DemandClass? DemandClass { get; init; }

    public string? RecommendedModel { get; init; }

    /// <summary>The grid whose step 0 is the last observed one; null if there is none.</summary>
    internal TimeGrid? GridFromLast =>
        this is { Last: { } last, Interval: { } interval, Timezone: { } zone }
            ? TimeGrid.From(
                Instant.FromDateTimeUtc(last),
                GridInterval.Parse(interval),
                DateTimeZoneProviders.Tzdb[zone]
            )
            : null;

    internal static Table<SiteRow> Table { get; } =
        new Table<SiteRow>("sites")
            .Text("site", row => row.Site)
            .Text("interval", row => row.Interval)
            .Text("timezone", row => row.Timezone)
            .Time("first", row => row.First)
            .Time("last", row => row.Last)
            .Whole("observed", row => row.Counts?.Observed)
            .Whole("missing", row => row.Missing)
            .Number("zero_share", row =>
                row.Counts is { Observed: > 0 } counts ? (double)counts.Zeros / counts.Observed : null
            )
            .Number("mean", row => row.Counts is { Observed: > 0 } counts ? counts.Mean : null)
            .Number("variance", row => row.Counts is { Observed: > 1 } counts ? counts.Variance : null)
            .Label("demand_class", row => row.DemandClass)
            .Text("recommended_model", row => row.RecommendedModel)
            .Label("status", row => row.Status)
            .Text("note", row => row.Note)
            .Whole("closed", row => row.Closed)
            .Whole("unwatched", row => row.Unwatched);

    internal SiteRow Describing(CountSeries series)
    {
        var span = series.ObservedSpan();
        DateTime? At(int? step) => step is null ? null : series.Grid.InstantAt(step.Value).ToDateTimeUtc();
        int Count(Func<int, bool> holds) => Enumerable.Range(0, series.Length).Count(holds);
        return this with
        {
            Interval = series.Grid.Interval.ToString(),
            Timezone = series.Grid.Zone.Id,
            First = At(span?.Start),
            Last = At(span?.End - 1),
            Missing = Count(step =>
                series[step] is null && series.StateAt(step) is StepState.Outage or StepState.Counted
            ),
            Closed = Count(step => series.StateAt(step) == StepState.Closed),
            Unwatched = Count(step => series.StateAt(step) == StepState.Unwatched),
            Counts = series.Summary,
            DemandClass = DemandPattern.Of(series)?.Class,
        };
    }
}
