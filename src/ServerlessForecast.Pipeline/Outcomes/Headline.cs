using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Outcomes;

/// <summary>What the overview says of a site's forecast.</summary>
/// <param name="Mostly">The member that <c>auto</c> leans on most, if that is the model.</param>
/// <param name="Means">
/// For each step of the coming week or, on a grid of weeks or months, of the whole forecast.
/// </param>
public sealed record Headline(string Model, string? Mostly, IReadOnlyList<float> Means, ForecastSummary Totals)
{
    internal static Headline Of(
        string model,
        string? mostly,
        TimeGrid grid,
        Fold future,
        IReadOnlyList<ForecastTotalRow> totals
    ) =>
        new(
            model,
            mostly,
            [
                .. future
                    .Forecasts.Take(grid.Interval.HasWeeklySeason ? grid.Interval.Season : int.MaxValue)
                    .Select(forecast => (float)forecast.Mean),
            ],
            ForecastSummary.Of(grid.Interval, totals)
        );
}
