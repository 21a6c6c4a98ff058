using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// The distribution of all the counts, at every step. It stands in where no other method can be fitted.
/// </summary>
internal sealed class MeanFill : IFillMethod
{
    /// <summary>
    /// The mean count or, with nothing but zeros, the posterior mean under Jeffreys' prior: half an event in all.
    /// </summary>
    public static double Rate(CountSeries series) =>
        series.Summary.Total > 0 ? series.Summary.Mean : 0.5 / series.Summary.Observed;

    public IEnumerable<StepFill> Fill(CountSeries series, IReadOnlyList<Stretch> gaps, int draws, Random random)
    {
        var distribution =
            series.Summary.Total > 0
                ? CountDistribution.Empirical(series.Observed())
                : CountDistribution.FromMoments(Rate(series), Rate(series));
        return Copula.Draw(series, gaps, _ => distribution, draws, random);
    }
}
