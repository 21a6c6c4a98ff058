using ServerlessForecast.Core.Models;

namespace ServerlessForecast.Pipeline.Tables;

/// <summary>
/// A day's expected volume by a holiday growth model, as a trend in counts a day times three factors.
/// </summary>
/// <param name="HolidayDay">Which day of its holiday it is, from 1.</param>
internal sealed record ComponentRow(
    string Site,
    string Model,
    DateOnly LocalDate,
    double Trend,
    double Yearly,
    double Weekly,
    double HolidayEffect,
    string? Holiday,
    int? HolidayDay
)
{
    public static Table<ComponentRow> Table { get; } =
        new Table<ComponentRow>("components")
            .Text("site", row => row.Site)
            .Text("model", row => row.Model)
            .Date("local_date", row => row.LocalDate)
            .Number("expected", row => row.Trend * row.Yearly * row.Weekly * row.HolidayEffect)
            .Number("trend", row => row.Trend)
            .Number("yearly", row => row.Yearly)
            .Number("weekly", row => row.Weekly)
            .Number("holiday_effect", row => row.HolidayEffect)
            .Text("holiday", row => row.Holiday)
            .Whole("holiday_day", row => row.HolidayDay);

    public static ComponentRow Of(string site, string model, DayComponents day) =>
        new(
            site,
            model,
            day.Date.ToDateOnly(),
            day.Trend,
            day.Yearly,
            day.Weekly,
            day.HolidayEffect,
            day.Holiday?.Name,
            day.Holiday?.Day
        );
}
