namespace ServerlessForecast.Core.Series;

/// <summary>What is known of a step, which decides how fills, totals, forecasts and scores treat it.</summary>
public enum StepState
{
    /// <summary>It has a count, of its own or as part of a <see cref="KnownSum"/>.</summary>
    Counted,

    /// <summary>Something happened and nobody saw it, so it is filled.</summary>
    Outage,

    /// <summary>Nothing could happen, so it is zero.</summary>
    Closed,

    /// <summary>A recurring time that the site does not observe. It is neither filled nor forecast.</summary>
    Unwatched,
}
