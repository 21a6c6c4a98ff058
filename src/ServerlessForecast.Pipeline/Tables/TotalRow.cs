using ServerlessForecast.Core.Imputation;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>A <see cref="PeriodTotal"/> in a form that JSON holds.</summary>
/// <param name="Observed">The sum of the observed counts.</param>
public sealed record TotalRow(
    string Site,
    PeriodKind Period,
    DateTime Start,
    DateOnly LocalDate,
    double Observed,
    Estimate? Total,
    string? Note
)
{
    public bool IsComplete { get; init; }

    public int Steps { get; init; }

    public int Missing { get; init; }

    public int Closed { get; init; }

    public int Unwatched { get; init; }

    public bool HasUnwatchedTime { get; init; }

    /// <summary>The expected sum of the missing counts.</summary>
    public double? Imputed => Total?.Mean - Observed;

    public double? ShareFilled => Total?.Mean == 0 ? 0 : Imputed / Total?.Mean;

    /// <summary>Whether nothing in it is estimated.</summary>
    public bool IsExact => Total is { StandardError: 0 } && Imputed == 0;

    internal static Table<TotalRow> Table { get; } =
        new Table<TotalRow>("totals")
            .Text("site", row => row.Site)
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
            .Whole("unwatched", row => row.Unwatched);
}
