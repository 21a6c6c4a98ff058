using NodaTime;
using ServerlessForecast.Core.Imputation;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>A <see cref="PeriodTotal"/> in a form that JSON holds.</summary>
/// <param name="Name">Of the site or the group.</param>
/// <param name="Observed">The sum of the observed counts.</param>
public sealed record TotalRow(
    string Name,
    PeriodKind Period,
    DateTime Start,
    DateOnly LocalDate,
    double Observed,
    Estimate? Total,
    string? Note
)
{
    /// <summary>How many are in the sum.</summary>
    public int Sites { get; init; } = 1;

    public bool IsComplete { get; init; }

    public int Steps { get; init; }

    public int Missing { get; init; }

    public int Closed { get; init; }

    public int Unwatched { get; init; }

    public bool HasUnwatchedTime { get; init; }

    public Change? Change { get; init; }

    /// <summary>The expected sum of the missing counts.</summary>
    public double? Imputed => Total?.Mean - Observed;

    public double? ShareFilled => Total?.Mean == 0 ? 0 : Imputed / Total?.Mean;

    /// <summary>Whether nothing in it is estimated.</summary>
    public bool IsExact => Total is { StandardError: 0 } && Imputed == 0;

    internal static Table<TotalRow> Table { get; } =
        WithTotals(new Table<TotalRow>("totals").Text("site", row => row.Name));

    internal static Table<TotalRow> GroupTable { get; } =
        WithTotals(new Table<TotalRow>("group_totals").Text("group", row => row.Name).Whole("sites", row => row.Sites))
            .Whole("change_sites", row => row.Change?.Sites);

    internal static TotalRow Of(string name, PeriodTotal total, DateTimeZone zone, string? note) =>
        new(
            name,
            total.Period,
            zone.AtLeniently(total.Start.AtMidnight()).ToDateTimeUtc(),
            total.Start.ToDateOnly(),
            total.Counted,
            total.Total,
            note
        )
        {
            IsComplete = total.IsComplete,
            Steps = total.Steps,
            Missing = total.Missing,
            Closed = total.Closed,
            Unwatched = total.Unwatched,
            HasUnwatchedTime = total.HasUnwatchedTime,
            Change = total.Change is { } change
                ? new Change(change.Share, change.First.ToDateOnly(), change.Last.ToDateOnly(), change.IsWhole)
                : null,
        };

    private static Table<TotalRow> WithTotals(Table<TotalRow> table) =>
        table
            .Label("period", row => row.Period)
            .Time("start", row => row.Start)
            .Date("local_date", row => row.LocalDate)
            .Whole("steps", row => row.Steps)
            .Whole("missing", row => row.Missing)
            .Truth("is_complete", row => row.IsComplete)
            .Number("observed", row => row.Observed)
            .Number("imputed", row => row.Imputed)
            .Number("total", row => row.Total?.Mean)
            .Number("std_error", row => row.Total?.StandardError)
            .Number("q05", row => row.Total?.Q05)
            .Number("q95", row => row.Total?.Q95)
            .Text("note", row => row.Note)
            .Whole("closed", row => row.Closed)
            .Whole("unwatched", row => row.Unwatched)
            .Number("change", row => row.Change?.Share.Mean)
            .Number("change_q05", row => row.Change?.Share.Q05)
            .Number("change_q95", row => row.Change?.Share.Q95)
            .Date("change_first", row => row.Change?.First)
            .Date("change_last", row => row.Change?.Last);
}
