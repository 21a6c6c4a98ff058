using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Tables;

internal sealed record ForecastRow(
    string Site,
    string Model,
    int Step,
    StepTime Time,
    DistributionSummary Distribution,
    StepState State,
    string? Note
)
{
    public static Table<ForecastRow> Table { get; } =
        new Table<ForecastRow>("forecasts")
            .Text("site", row => row.Site)
            .Text("model", row => row.Model)
            .Whole("step", row => row.Step)
            .Timestamp(row => row.Time)
            .Distribution(row => row.Distribution)
            .Text("note", row => row.Note)
            .Text("state", row => row.State == StepState.Outage ? "open" : $"{row.State}".ToLowerInvariant());

    public static IEnumerable<ForecastRow> Of(
        string site,
        string model,
        CountSeries series,
        Fold future,
        string? modelNote
    )
    {
        var ahead = series.Extend(future.Forecasts.Count);
        return future.Forecasts.Select(
            (forecast, i) =>
            {
                var step = future.TrainingLength + i;
                string[] unknown =
                [
                    .. series
                        .Covariates.Where(each => future.UsesCovariates && each[step] is null)
                        .Select(each => each.Name),
                ];
                var state = ahead.StateAt(step);
                var note = Notes.Join(
                    state == StepState.Unwatched
                        ? "The site is not watched then, so this is left out and not forecast."
                        : null,
                    modelNote,
                    Notes.Fallback(future.FallbackReason),
                    unknown.Length > 0 ? $"Allowed for the usual range of {string.Join(", ", unknown)}." : null
                );
                return new ForecastRow(
                    site,
                    model,
                    i + 1,
                    StepTime.Of(series.Grid, step),
                    DistributionSummary.Of(forecast),
                    state,
                    note
                );
            }
        );
    }
}
