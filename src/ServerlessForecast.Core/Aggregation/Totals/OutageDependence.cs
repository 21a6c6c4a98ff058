using System.Runtime.InteropServices;

namespace ServerlessForecast.Core.Aggregation.Totals;

/// <summary>For each date, the correlation between the fills of the sites that were out then.</summary>
internal sealed class OutageDependence
{
    /// <summary>By date, the placebo errors of each week around it, summed over those sites.</summary>
    private readonly Dictionary<int, BlockError[]> errors = [];

    private readonly Dictionary<int, double> correlations = [];

    public void Add(PlaceboErrors outage)
    {
        correlations.Clear();
        foreach (var (date, weight) in outage.Days)
        {
            var weeks = CollectionsMarshal.GetValueRefOrAddDefault(errors, date, out _) ??= new BlockError[
                (2 * PlaceboErrors.Reach) + 1
            ];
            var skipped = (date / 7) - PlaceboErrors.Reach - outage.FirstWeek;
            for (var i = 0; i < weeks.Length && skipped + i < outage.Scores.Length; i++)
            {
                if (outage.Scores[skipped + i] is var score and not float.NaN)
                {
                    weeks[i] += BlockError.OfPart(weight * score, (double)weight * weight, weight * outage.Loading);
                }
            }
        }
    }

    /// <summary>Summed over all ordered pairs of sites.</summary>
    public double Covariance(Exposures exposures) =>
        exposures.ByDate.Sum(each => each.Value.Pairs > 0 ? each.Value.Pairs * CorrelationOn(each.Key) : 0);

    private double CorrelationOn(int date) =>
        correlations.TryGetValue(date, out var known)
            ? known
            : correlations[date] = Equicorrelation.Fit(
                errors.GetValueOrDefault(date, []),
                Equicorrelation.BetweenSites
            );
}
