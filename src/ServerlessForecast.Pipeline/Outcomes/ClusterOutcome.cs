using ServerlessForecast.Core.Clustering;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Outcomes;

/// <summary>Which of a run's sites behave alike, and which of its groups.</summary>
/// <param name="Weeks">That of each cluster of sites.</param>
internal sealed record ClusterOutcome(IReadOnlyList<ClusterRow> Rows, IReadOnlyList<UsualWeek> Weeks);
