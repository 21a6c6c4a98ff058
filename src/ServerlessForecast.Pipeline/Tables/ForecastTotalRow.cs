using ServerlessForecast.Core.Aggregation.Forecasts;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>The forecast of a sum over steps, sites or both.</summary>
/// <param name="Name">Of the site or the group.</param>
/// <param name="IsComplete">False for a day that the forecast covers only in part.</param>
public sealed record ForecastTotalRow(
    string Name,
    ForecastPeriod Period,
    StepTime Start,
    int Steps,
    bool IsComplete,
    DistributionSummary Distribution,
    string? Note
)
{
    /// <summary>Null for a group, whose sites may differ in it.</summary>
    public string? Model { get; init; }

    /// <summary>How many are in the sum.</summary>
    public int Sites { get; init; } = 1;

    internal static Table<ForecastTotalRow> Table { get; } =
        WithTotals(
            new Table<ForecastTotalRow>("forecast_totals").Text("site", row => row.Name).Text("model", row => row.Model)
        );

    internal static Table<ForecastTotalRow> GroupTable { get; } =
        WithTotals(
            new Table<ForecastTotalRow>("group_forecasts")
                .Text("group", row => row.Name)
                .Whole("sites", row => row.Sites)
        );

    internal static ForecastTotalRow Of(string name, ForecastWindow window, ForecastTotal total, string? note)
    {
        var (grid, steps) = (window.Grid, total.Steps);
        bool StartsDay(int step) => grid.LocalAt(step).Date != grid.LocalAt(step - 1).Date;
        return new(
            name,
            total.Period,
            StepTime.Of(grid, steps.Start),
            steps.Length,
            total.Period != ForecastPeriod.Day || (StartsDay(steps.Start) && StartsDay(steps.End)),
            DistributionSummary.Of(total.Distribution),
            note
        );
    }

    private static Table<ForecastTotalRow> WithTotals(Table<ForecastTotalRow> table) =>
        table
            .Label("period", row => row.Period)
            .Time("start", row => row.Start.Utc)
            .Date("local_date", row => row.Start.LocalDate)
            .Whole("local_hour", row => row.Start.LocalHour)
            .Whole("steps", row => row.Steps)
            .Truth("is_complete", row => row.IsComplete)
            .Distribution(row => row.Distribution)
            .Text("note", row => row.Note);
}
