using NodaTime;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>A row of the file of closures: a <see cref="Closure"/> in a form that JSON holds.</summary>
/// <param name="Dates">The first and last dates of every year, in a leap year.</param>
/// <param name="Hours">When it starts and ends each day.</param>
internal sealed record ClosureRow(
    DateTime? Start,
    DateTime? End,
    DateOnly[]? Dates,
    IsoDayOfWeek[]? Days,
    TimeOnly[]? Hours
)
{
    public Closure ToClosure() =>
        new()
        {
            Start = Start is { } start ? LocalDateTime.FromDateTime(start) : null,
            End = End is { } end ? LocalDateTime.FromDateTime(end) : null,
            Dates = Dates is [var first, var last] ? (new(first.Month, first.Day), new(last.Month, last.Day)) : null,
            Days = Days,
            Hours = Hours is [var from, var until]
                ? (LocalTime.FromTimeOnly(from), LocalTime.FromTimeOnly(until))
                : null,
        };
}
