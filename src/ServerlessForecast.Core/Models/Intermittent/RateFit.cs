using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Intermittent;

/// <summary>A smoother's rate, with the variance of its errors in the history at each lead time.</summary>
internal sealed class RateFit(CountSeries history, IRateSmoother smoother, IReadOnlyList<Parameter> parameters)
    : FittedModel(history)
{
    /// <summary>Bounds the cost of the replay. Longer leads take the variance of the last band.</summary>
    private const int LongestLead = 256;

    private readonly LeadErrors errors = Replay(history, smoother);

    public override IReadOnlyList<Parameter> Parameters => parameters;

    public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
    {
        var rates = new double[series.Length];
        smoother.Rates(series.Values, rates);
        var predictions = new List<CountDistribution>();
        for (int t = 0, lead = 1; t < rates.Length; lead = series[t++] is null ? lead + 1 : 1)
        {
            if (t >= first)
            {
                // A smoother that was fitted to a few counts can follow them more closely than it will the next.
                var variance = Math.Max(History.Unit * rates[t], errors.Variance(lead, rates[t]));
                predictions.Add(
                    predictions is [.., var last] && last.Mean == rates[t] && last.GivenVariance == variance
                        ? last
                        : CountDistribution.FromMoments(rates[t], variance, History.Unit)
                );
            }
        }

        return predictions;
    }

    /// <summary>Each origin is scored at one lead time from each band. Runs of origins take those in turn.</summary>
    private static LeadErrors Replay(CountSeries history, IRateSmoother smoother)
    {
        var counts = history.Values;
        var (rates, errors) = (new double[counts.Length], new LeadErrors(history.Summary.Mean, history.Unit));
        smoother.Rates(counts, rates);
        for (var t = 1; t < counts.Length; t++)
        {
            for (var last = 1; last <= LongestLead && !double.IsNaN(counts[t - 1]); last *= 2)
            {
                var width = Math.Max(1, last / 2);
                var lead = last - (t / width % width);
                if (t + lead <= counts.Length && !double.IsNaN(counts[t + lead - 1]))
                {
                    errors.Add(lead, rates[t], counts[t + lead - 1]);
                }
            }
        }

        return errors;
    }
}
