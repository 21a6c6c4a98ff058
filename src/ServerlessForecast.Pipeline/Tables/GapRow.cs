using ServerlessForecast.Core.Imputation;

namespace ServerlessForecast.Pipeline.Tables;

internal sealed record GapRow(string Site, TimeRange Range, Estimate? Total, string? Method, string? Note)
{
    public static Table<GapRow> Table { get; } =
        new Table<GapRow>("gaps")
            .Text("site", row => row.Site)
            .Range(row => row.Range)
            .Number("total", row => row.Total?.Mean)
            .Number("std_error", row => row.Total?.StandardError)
            .Number("q05", row => row.Total?.Q05)
            .Number("q95", row => row.Total?.Q95)
            .Text("method", row => row.Method)
            .Text("note", row => row.Note);
}
