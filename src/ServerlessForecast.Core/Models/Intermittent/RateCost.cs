namespace ServerlessForecast.Core.Models.Intermittent;

/// <summary>
/// The absolute rate cost of Kourentzes (2014): the distance between the forecast rates and the running mean,
/// which is held at its value after 30% of the counts until then. One-step errors would favour forecasting zero.
/// </summary>
internal sealed class RateCost
{
    private readonly double[] counts;
    private readonly double[] runningMeans;
    private readonly double[] rates;
    private readonly int firstFitted;

    /// <param name="counts">Observed counts, without outages.</param>
    public RateCost(double[] counts)
    {
        this.counts = counts;
        rates = new double[counts.Length];
        firstFitted = Array.FindIndex(counts, count => count > 0) + 1;
        var total = 0.0;
        runningMeans = [.. counts.Select((count, t) => (total += count) / (t + 1))];
        var settled = (((3 * counts.Length) + 9) / 10) - 1;
        runningMeans.AsSpan(0, settled).Fill(runningMeans[settled]);
    }

    public double Of(CrostonSmoother smoother)
    {
        smoother.Rates(counts, rates);
        var cost = 0.0;
        for (var t = firstFitted; t < rates.Length; t++)
        {
            cost += Math.Abs(rates[t] - runningMeans[t]);
        }

        return cost;
    }
}
