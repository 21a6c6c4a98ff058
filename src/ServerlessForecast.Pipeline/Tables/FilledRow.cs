using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Tables;

internal sealed record FilledRow(string Site, StepTime Time, FilledStep Step)
{
    public static Table<FilledRow> Table { get; } =
        new Table<FilledRow>("filled")
            .Text("site", row => row.Site)
            .Timestamp(row => row.Time)
            .Number("observed", row => row.Step.Observed)
            .Number("value", row => row.Step.Value?.Mean)
            .Truth("is_imputed", row => row.Step.State == StepState.Outage)
            .Number("q05", row => row.Step.Value?.Q05)
            .Number("q95", row => row.Step.Value?.Q95)
            .Label("state", row => row.Step.State)
            .Truth("is_complete", row => row.Step.IsComplete);
}
