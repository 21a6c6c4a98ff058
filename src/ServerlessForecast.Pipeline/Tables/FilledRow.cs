using ServerlessForecast.Core.Imputation;

namespace ServerlessForecast.Pipeline.Tables;

/// <param name="Fill">Null where the count was observed.</param>
internal sealed record FilledRow(string Site, StepTime Time, double? Observed, Estimate? Fill)
{
    public static Table<FilledRow> Table { get; } =
        new Table<FilledRow>("filled")
            .Text("site", row => row.Site)
            .Timestamp(row => row.Time)
            .Number("observed", row => row.Observed)
            .Number("value", row => row.Observed ?? row.Fill?.Mean)
            .Truth("is_imputed", row => row.Observed is null)
            .Number("q05", row => row.Observed ?? row.Fill?.Q05)
            .Number("q95", row => row.Observed ?? row.Fill?.Q95);
}
