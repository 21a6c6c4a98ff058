using NodaTime;
using ServerlessForecast.Core.Aggregation.Forecasts;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Summing;

/// <summary>The times that a site's totals and forecast cover.</summary>
/// <param name="Grid">That of its results, from its last count. Null if it has none.</param>
/// <param name="Dates">The numbers of the local dates that its totals span.</param>
/// <param name="Years">For each year that has a total, by its first date: whether that is complete.</param>
internal sealed record SiteExtent(
    string Site,
    string Key,
    TimeGrid? Grid,
    Stretch Dates,
    IReadOnlyDictionary<DateOnly, bool> Years,
    ForecastWindow? Forecast,
    string? ForecastNote
)
{
    public static SiteExtent Of(SiteRequest request, SiteOutcome outcome)
    {
        var (grid, fill) = (outcome.Site.GridFromLast, outcome.Fill);
        return new SiteExtent(
            outcome.Site.Site,
            request.SiteKey,
            grid,
            new Stretch(fill.First.DayNumber, fill.Last.DayNumber + 1),
            fill.Years.Where(year => year.Total is not null)
                .ToDictionary(year => year.LocalDate, year => year.IsComplete),
            grid is not null && outcome.Headline?.Totals.Whole is { } whole
                ? new ForecastWindow(
                    TimeGrid.From(Instant.FromDateTimeUtc(whole.Start.Utc), grid.Interval, grid.Zone),
                    whole.Steps
                )
                : null,
            outcome.Headline?.Totals.Whole.Note
        );
    }
}
