using NodaTime;

namespace ServerlessForecast.Core.Imputation;

/// <summary>
/// Months, weekdays and hours that a site was never counted at. A fill there leans on the times next to them, and can
/// be wrong by more than its interval.
/// </summary>
/// <param name="Months">From 1 to 12, in the order in which they come.</param>
/// <param name="Weekdays">From Monday.</param>
/// <param name="Hours">Of the local clock, in order.</param>
public sealed record UnseenTimes(
    IReadOnlyList<int> Months,
    IReadOnlyList<IsoDayOfWeek> Weekdays,
    IReadOnlyList<int> Hours
)
{
    /// <summary>Every time was seen.</summary>
    public static UnseenTimes None { get; } = new([], [], []);
}
