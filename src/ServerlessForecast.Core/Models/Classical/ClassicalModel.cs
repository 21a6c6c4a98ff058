using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Classical;

/// <summary>Makes a classical method a model of counts with outages.</summary>
internal sealed class ClassicalModel(IClassicalMethod method) : IForecastModel
{
    /// <summary>Fewer cannot tell a level and a slope from the noise.</summary>
    private const int LeastObserved = 8;

    /// <summary>
    /// Holds the final prediction error to a factor of 4, where a fit has nearly a value for each count.
    /// </summary>
    private const double MostFreedomShare = 0.6;

    public FittedModel Fit(CountSeries history)
    {
        if (history.Summary is { Observed: < LeastObserved } or { Variance: 0 })
        {
            throw new UnsuitableHistoryException(
                history.Summary.Observed < LeastObserved
                    ? $"fewer than {LeastObserved} counts were observed"
                    : "the counts never vary"
            );
        }

        var (completed, interval) = (CompletedSeries.Of(history), history.Grid.Interval);
        var data = new Observations(
            completed.Values,
            [.. Enumerable.Range(0, completed.Counts.Length).Where(t => double.IsNaN(completed.Counts[t]))],
            interval == GridInterval.Day ? [7, 365] : [.. new[] { interval.ShortSeason, interval.Season }.Distinct()]
        );
        return new Fitted(completed, method.Estimate(data));
    }

    private sealed class Fitted(CompletedSeries completed, IClassicalEstimate estimate) : PointFit(completed)
    {
        public override IReadOnlyList<Parameter> Parameters => estimate.Parameters;

        public override Likelihood? Likelihood => estimate.Likelihood;

        protected override int Warmup => estimate.Warmup;

        /// <summary>Akaike's final prediction error, (n + k) / (n − k).</summary>
        protected override double Optimism
        {
            get
            {
                var share = Math.Min(MostFreedomShare, estimate.Freedom / History.Summary.Observed);
                return (1 + share) / (1 - share);
            }
        }

        protected override IPointForecaster Start() => estimate.Start();
    }
}
