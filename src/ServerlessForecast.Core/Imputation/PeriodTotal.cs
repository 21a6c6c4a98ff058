using NodaTime;

namespace ServerlessForecast.Core.Imputation;

/// <summary>The total of a day, month or year, over the times that the series spans and watches.</summary>
/// <param name="Period">Which of those it is.</param>
/// <param name="Start">Its first local date.</param>
/// <param name="Counted">The sum of what was counted in it.</param>
/// <param name="Total">
/// That sum with the outages filled. Null if it is wholly unwatched, or lies in a year with next to no counts.
/// </param>
public sealed record PeriodTotal(PeriodKind Period, LocalDate Start, double Counted, Estimate? Total)
{
    /// <summary>Whether the series spans all of it, but for times that are closed or unwatched.</summary>
    public bool IsComplete { get; init; }

    /// <summary>How many of <see cref="FilledSeries.Steps"/> start in it.</summary>
    public int Steps { get; init; }

    /// <summary>How many of those are outages, in whole or in part.</summary>
    public int Missing { get; init; }

    /// <summary>How many of those are closed.</summary>
    public int Closed { get; init; }

    /// <summary>How many of those are unwatched.</summary>
    public int Unwatched { get; init; }

    /// <summary>Whether any of its time is unwatched, be it only part of a step. The total leaves that out.</summary>
    public bool HasUnwatchedTime { get; init; }

    /// <summary>
    /// For a year, how it differs from the one before. Null if they have no dates or totals to compare.
    /// </summary>
    public YearChange? Change { get; init; }

    /// <summary>The times of its outages that the site was never counted at.</summary>
    public UnseenTimes Unseen { get; init; } = UnseenTimes.None;
}
