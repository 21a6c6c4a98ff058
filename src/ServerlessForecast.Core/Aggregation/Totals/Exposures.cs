using System.Runtime.InteropServices;

namespace ServerlessForecast.Core.Aggregation.Totals;

/// <summary>What makes the sites of one total err together.</summary>
internal sealed class Exposures
{
    /// <summary>
    /// The deviation of the fills' bias, as a share of them. One method fills every site, so its bias does not cancel
    /// among them as chance does. That of the seasonal method was 0.7% to 2.4%, either way, on six simulated and real
    /// networks.
    /// </summary>
    private const double Bias = 0.015;

    private BlockError missed;

    public Dictionary<int, BlockError> ByDate { get; } = [];

    /// <summary>The covariance that the bias gives, over all ordered pairs of sites.</summary>
    public double BiasCovariance => Bias * Bias * missed.Pairs;

    public void Add(TotalPart site)
    {
        missed += BlockError.OfPart(0, 0, site.Missed);
        foreach (var (date, loading) in site.Exposures)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(ByDate, date, out _) += BlockError.OfPart(0, 0, loading);
        }
    }
}
