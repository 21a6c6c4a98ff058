using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Tables;

internal sealed record FillScoreRow(string Site, GridInterval Interval, FillScore Score)
{
    public static Table<FillScoreRow> Table { get; } =
        new Table<FillScoreRow>("imputation_accuracy")
            .Text("site", row => row.Site)
            .Text("method", row => row.Score.Method)
            .Whole("steps", row => row.Score.Steps)
            .Whole("gaps", row => row.Score.Gaps)
            .Number("rmse", row => row.Score.Rmse)
            .Number("total_error", row => row.Score.TotalError)
            .Number("coverage_90", row => row.Score.Coverage90)
            .Text("note", row => Notes.Fallback(row.Score.FallbackReason))
            .Text("interval", row => row.Interval.ToString());
}
