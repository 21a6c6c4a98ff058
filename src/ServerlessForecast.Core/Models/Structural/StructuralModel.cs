using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Structural;

/// <summary>
/// The basic structural model of the log counts (Harvey 1989): a level that wanders, a drift and harmonics of the
/// season, under a Kalman filter. Each harmonic has a prior, so a season shows as soon as the counts support it.
/// </summary>
/// <remarks>
/// The constants of this folder were chosen with real and simulated counts in view: docs/benchmarks.md lists the sets
/// under "Against a pretrained model".
/// </remarks>
internal sealed class StructuralModel : IForecastModel
{
    /// <summary>Fewer cannot tell a level and a drift from the noise.</summary>
    private const int LeastObserved = 8;

    /// <summary>Older steps add cost and next to nothing else.</summary>
    private const int MostSteps = 400;

    /// <summary>Far above any count, so that a wild drift cannot overflow.</summary>
    private const double MostLog = 50;

    /// <summary>Bounds the tail about a mean near zero.</summary>
    private const double MostDispersion = 100;

    public FittedModel Fit(CountSeries history)
    {
        var adjustment = new PriorAdjustment(history);
        var adjusted = adjustment.Apply(history);
        var summary = adjusted.Ordinary.Summary;
        var reason =
            summary.Observed < LeastObserved ? $"fewer than {LeastObserved} counts were observed"
            : summary.Variance == 0 ? "the counts never vary"
            : null;
        if (reason is not null)
        {
            throw new UnsuitableHistoryException(reason);
        }

        var logs = Logs(adjusted);
        int[] counted = [.. Enumerable.Range(0, logs.Length).Where(t => double.IsFinite(logs[t]))];
        var last = counted[^1];
        var first = Math.Min(counted[^LeastObserved], counted.First(t => t > last - MostSteps));
        var terms = new StructuralTerms(history.Grid.Interval, last - first);
        return new Fitted(history, adjustment, first, terms, StructuralSearch.Run(terms, logs[first..(last + 1)]));
    }

    private static double[] Logs(AdjustedSeries series) =>
        [.. series.Steps.Select((step, t) => Math.Log((series.Ordinary.Values[t] / step.Factor) + 1))];

    /// <param name="start">The first step that the estimates rest on.</param>
    private sealed class Fitted(
        CountSeries history,
        PriorAdjustment adjustment,
        int start,
        StructuralTerms terms,
        StructuralEstimate[] estimates
    ) : FittedModel(history)
    {
        public override IReadOnlyList<Parameter> Parameters => estimates[0].Parameters;

        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
        {
            var adjusted = adjustment.Apply(series);
            var logs = Logs(adjusted)[start..];
            var moments = Averaged(logs);
            var unseen = series.Values[History.Length..].IndexOfAnyExcept(double.NaN);
            CountDistribution At(int t)
            {
                // The moments of a log-normal, less the 1 that was added.
                var (log, variance) = moments[Math.Max(0, t - start)];
                var shifted = Math.Exp(Math.Min(log + (variance / 2), MostLog));
                var mean = Math.Max(0, shifted - 1);
                var dispersion =
                    mean == 0 ? 0 : Math.Min(MostDispersion, double.ExpM1(variance) * Math.Pow(shifted / mean, 2));
                var (step, isForecast) = (adjusted.Steps[t], unseen < 0 || t <= History.Length + unseen);
                return adjustment.Distribution(
                    t,
                    step,
                    mean * step.Factor,
                    level => dispersion * level * level,
                    isForecast
                );
            }

            return [.. Enumerable.Range(first, series.Length - first).Select(At)];
        }

        /// <summary>
        /// The moments of each log over all estimates. A variance past 1 would make the mean all tail.
        /// </summary>
        private (double Mean, double Variance)[] Averaged(double[] logs)
        {
            var (means, squares) = (new double[logs.Length], new double[logs.Length]);
            foreach (var estimate in estimates)
            {
                foreach (var (t, (mean, variance)) in estimate.Predict(terms, logs).Index())
                {
                    means[t] += estimate.Weight * mean;
                    squares[t] += estimate.Weight * (variance + (mean * mean));
                }
            }

            return [.. means.Zip(squares, (mean, square) => (mean, Math.Clamp(square - (mean * mean), 0, 1)))];
        }
    }
}
