namespace ServerlessForecast.Pipeline.Tables;

internal sealed record ImputationRow(string Site, int Imputation, StepTime Time, double Value)
{
    public static Table<ImputationRow> Table { get; } =
        new Table<ImputationRow>("imputations")
            .Text("site", row => row.Site)
            .Whole("imputation", row => row.Imputation)
            .Timestamp(row => row.Time)
            .Number("value", row => row.Value);
}
