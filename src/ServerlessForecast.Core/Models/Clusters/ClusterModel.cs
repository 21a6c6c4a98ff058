using ServerlessForecast.Core.Clustering;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models.Seasonal;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Clusters;

/// <summary>
/// Forecasts a site from the clusters of its partners (Han and others 2023, section 3.2). Their mean series are mixed
/// by the site's fuzzy weights, the mix is forecast by <c>seasonal-nb</c>, and that is scaled to the site.
/// </summary>
/// <remarks>The constants of this folder were checked on cuts of the sets in docs/benchmarks.md, "New sites".</remarks>
internal sealed class ClusterModel : IForecastModel
{
    /// <summary>Enough of the partners' past to see the same weeks a year ago.</summary>
    private const int PastWeeks = 56;

    /// <summary>The mix is rounded to counts with this mean, at which rounding loses little.</summary>
    private const double Scale = 20;

    /// <summary>In those counts, the weight of the mix's forecast against what the partners then counted.</summary>
    private const double ForecastWeight = 40;

    /// <summary>In those counts, what is added to the mix so that a site may be busy when no partner is.</summary>
    private const double Floor = 0.1;

    public FittedModel Fit(CountSeries history)
    {
        var interval = history.Grid.Interval;
        var before = Math.Min(
            PastWeeks * interval.Season,
            history.Partners.Select(each => each.Earlier.Length).DefaultIfEmpty().Max()
        );
        var frame = history.Pad(before, 0).WithClosures([]);
        var clusters = ClusterSeries.Of(
            history.Partners.Select(each => (each.Site, frame.WithValues(each.Since(before))))
        );
        if (clusters.Length == 0)
        {
            throw new UnsuitableHistoryException("no other site has a usual week to lend");
        }

        var weights = WeightsOf(frame, clusters);
        var mix = frame.WithValues(Mix(clusters, weights));
        var mixFit = new SeasonalNb().Fit(mix);
        double[] exposures =
        [
            .. mixFit
                .Predict(mix, before)
                .Select(
                    (expected, t) =>
                        Floor
                        + (
                            mix[before + t] is { } counted
                                ? new Tally(counted, 1).Ratio(expected.Mean, ForecastWeight)
                                : expected.Mean
                        )
                ),
        ];
        Parameter[] partnerWeights =
        [
            .. clusters
                .Zip(weights)
                .SelectMany(
                    each => each.First.Sites,
                    (each, site) => new Parameter($"weight_{site}", each.Second / each.First.Sites.Length)
                ),
        ];
        return new Fitted(
            history,
            mixFit,
            new SiteScaling(history, exposures),
            [new("clusters", clusters.Length), .. partnerWeights]
        );
    }

    /// <summary>
    /// The site is compared with what each cluster counted on the very same days, since a few days may hold a holiday
    /// or a storm. Where a cluster was not counted, its usual week stands in.
    /// </summary>
    private static double[] WeightsOf(CountSeries site, ClusterSeries[] clusters)
    {
        // The latest weeks say enough of the shape, and bound the cost of warping.
        const int MostWeeks = 4;
        var (interval, end) = (site.Grid.Interval, site.ObservedSpan()!.Value.End);
        var perHour = Math.Max(1, GridInterval.Hour.Minutes / interval.Minutes);
        var steps = new Stretch(Math.Max(0, end - (MostWeeks * interval.Season)), end).Steps();
        double[] Sums(Func<int, double> value) => [.. steps.Chunk(perHour).Select(hour => hour.Sum(value))];

        var own = Sums(t => site.Values[t]);
        return FuzzyPartition.Weights(
            Array.ConvertAll(clusters, cluster =>
                ShapeDivergence.Of(
                    own,
                    Sums(t => cluster.Counted(t) is var counted and not double.NaN ? counted : cluster.Usual[t]),
                    perHour > 1 ? GridInterval.Hour : interval
                ) ?? ShapeDivergence.Unrelated
            )
        );
    }

    /// <summary>The clusters that were counted at a step stand for the others.</summary>
    private static double[] Mix(ClusterSeries[] clusters, double[] weights)
    {
        var mix = new double[clusters[0].Usual.Length];
        for (var t = 0; t < mix.Length; t++)
        {
            var (usual, seen) = (default(Tally), default(Tally));
            for (var k = 0; k < clusters.Length; k++)
            {
                var (expected, counted) = (clusters[k].Usual[t], clusters[k].Counted(t));
                usual += double.IsNaN(expected) ? default : weights[k] * new Tally(expected, 1);
                seen += double.IsNaN(counted) ? default : weights[k] * new Tally(counted, expected);
            }

            mix[t] = Math.Round(Scale * usual.Counted / usual.Expected * seen.Counted / seen.Expected);
        }

        return mix;
    }

    private sealed class Fitted(CountSeries history, FittedModel mix, SiteScaling scaling, Parameter[] parameters)
        : FittedModel(history)
    {
        public override IReadOnlyList<Parameter> Parameters => [.. parameters, new("dispersion", scaling.Dispersion)];

        public override string? Caveat =>
            History.IsNew
                ? "The site has under two weeks of counts, so its forecast leans on the clusters of other sites, scaled to its own level."
                : null;

        /// <summary>Counts after the history change nothing.</summary>
        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
        {
            var (before, calendar) = (mix.History.Length - History.Length, series.Calendar);
            var expected = mix.Predict(mix.History.Extend(series.Length - History.Length), before + first);
            return new MomentList([
                .. expected.Select((each, i) => scaling.Moments(calendar.Span[first + i], Floor + each.Mean)),
            ]);
        }
    }
}
