using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models;

/// <summary>A day's expected volume as a trend, in counts a day, times three factors that are 1 where absent.</summary>
/// <param name="Holiday">Null on an ordinary day.</param>
public sealed record DayComponents(
    LocalDate Date,
    double Trend,
    double Yearly,
    double Weekly,
    double HolidayEffect,
    HolidayDay? Holiday
)
{
    /// <summary>The product of the four.</summary>
    public double Expected => Trend * Yearly * Weekly * HolidayEffect;
}
