using ServerlessForecast.Core.Imputation;

namespace ServerlessForecast.Core.Aggregation.Totals;

/// <summary>A period's total over several sites.</summary>
/// <param name="Sites">How many have a total then, and so are in the sum.</param>
/// <param name="Sum">
/// Its numbers of steps are sums over those. It is complete only if every site is, and is in it.
/// </param>
/// <param name="ComparedSites">How many are in a year's change, each over the dates that it has in both years.</param>
public sealed record GroupTotal(int Sites, PeriodTotal Sum, int ComparedSites);
