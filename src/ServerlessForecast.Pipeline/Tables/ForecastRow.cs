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

    public static IEnumerable<ForecastRow> Of(
        string site,
        string model,
        CountSeries series,
        Fold future,
        string? modelNote
    ) =>
        future.Forecasts.Select(
            (forecast, i) =>
            {
                var step = future.TrainingLength + i;
                string[] unknown =
                [
                    .. series
                        .Covariates.Where(each => future.UsesCovariates && each[step] is null)
                        .Select(each => each.Name),
                ];
                var note = Notes.Join(
                    modelNote,
                    Notes.Fallback(future.FallbackReason),
                    unknown.Length > 0 ? $"Assumed the recent average for {string.Join(", ", unknown)}." : null
                );
                return new ForecastRow(site, model, i + 1, StepTime.Of(series.Grid, step), Outlook.Of(forecast), note);
            }
        );
}
