namespace ServerlessForecast.Core.Series;

/// <summary>Recurring times that a series' own counts show to be closed or unwatched.</summary>
/// <param name="State"><see cref="StepState.Closed"/> or <see cref="StepState.Unwatched"/>.</param>
/// <param name="When">In words, such as "from 20:00 to 05:00", "on Saturday, Sunday" or "each year on 25 Dec".</param>
/// <param name="IsYearly">Whether they recur each year, and not each day or week.</param>
public sealed record Recurrence(StepState State, string When, bool IsYearly);
