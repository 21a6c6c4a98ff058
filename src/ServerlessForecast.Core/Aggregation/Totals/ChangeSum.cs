using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NodaTime;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Numerics;

namespace ServerlessForecast.Core.Aggregation.Totals;

/// <summary>
/// A group's change from the year before, as a matched-sample ratio: each site adds the same dates to both years.
/// </summary>
internal sealed class ChangeSum
{
    private readonly Year current = new();
    private readonly Year previous = new();
    private (LocalDate First, LocalDate Last) dates = (LocalDate.MaxIsoValue, LocalDate.MinIsoValue);

    public int Sites { get; private set; }

    public int WholeSites { get; private set; }

    public void Add(ChangePart site, Random random)
    {
        // Both years keep a site's order of draws, since an error of its level or profile is in both.
        int[] order = [.. Enumerable.Range(0, FilledSeries.Draws)];
        random.Shuffle(Sites == 0 ? [] : order);
        current.Add(site.Current, order);
        previous.Add(site.Previous, order);
        dates = (LocalDate.Min(dates.First, site.Dates.First), LocalDate.Max(dates.Last, site.Dates.Last));
        (Sites, WholeSites) = (Sites + 1, WholeSites + (site.IsWhole ? 1 : 0));
    }

    public YearChange? Change(OutageDependence dependence, bool isWhole) =>
        YearChange.Of(dates, current.Widened(dependence), previous.Widened(dependence), isWhole);

    private sealed class Year
    {
        private readonly Exposures exposures = new();
        private TotalDraws independent = TotalDraws.Zero;
        private (double Variances, double Deviations) sums;

        public void Add(TotalPart site, int[] order)
        {
            var variance = ArrayStatistics.Variance(site.Draws.Values);
            independent += site.Draws with { Values = Array.ConvertAll(order, i => site.Draws.Values[i]) };
            sums = (sums.Variances + variance, sums.Deviations + Math.Sqrt(variance));
            exposures.Add(site);
        }

        /// <summary>
        /// Stretches the draws' logarithms to the variance that the sites' dependence gives. The fills' bias takes the
        /// same scores in both years, so it cancels as far as they were filled alike.
        /// </summary>
        public TotalDraws Widened(OutageDependence dependence)
        {
            var (mean, covariance) = (independent.Mean, dependence.Covariance(exposures));
            if (mean == 0 || covariance + exposures.BiasCovariance == 0)
            {
                return independent;
            }

            var power = Math.Min(Math.Sqrt(sums.Variances + covariance), sums.Deviations) / Math.Sqrt(sums.Variances);
            var biases = Normal.Samples(Seeds.For("bias"), 0, Math.Sqrt(exposures.BiasCovariance) / mean);
            return new(
                mean,
                [
                    .. independent.Values.Zip(biases, (total, bias) =>
                        mean * Math.Pow(total / mean, power) * Math.Exp(bias)
                    ),
                ]
            );
        }
    }
}
