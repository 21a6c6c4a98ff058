using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Tables;

internal sealed record ForecastRow(string Site, string Model, int Step, StepTime Time, Outlook Outlook, string? Note)
{
    public static Table<ForecastRow> Table { get; } =
        new Table<ForecastRow>("forecasts")
            .Text("site", row => row.Site)
            .Text("model", row => row.Model)
            .Whole("step", row => row.Step)
            .Timestamp(row => row.Time)
            .Distribution(row => row.Outlook)
            .Text("note", row => row.Note);

    public static IEnumerable<ForecastRow> Of(string site, string model, TimeGrid grid, Fold future)
    {
        var note = future.FallbackReason is { } reason ? $"Fell back to mean: {reason}." : null;
        return future.Forecasts.Select(
            (forecast, i) =>
                new ForecastRow(
                    site,
                    model,
                    i + 1,
                    StepTime.Of(grid, future.TrainingLength + i),
                    Outlook.Of(forecast),
                    note
                )
        );
    }
}
