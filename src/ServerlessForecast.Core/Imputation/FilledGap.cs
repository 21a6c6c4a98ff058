using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation;

/// <summary>One outage. It goes on through closed and unwatched times, which add nothing to its total.</summary>
/// <param name="Steps">On the grid of the series that was filled.</param>
/// <param name="Total">What was missed; null in a year with next to no counts.</param>
/// <param name="Unseen">Its times that the site was never counted at.</param>
public sealed record FilledGap(Stretch Steps, Estimate? Total, UnseenTimes Unseen);
