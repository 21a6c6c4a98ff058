using MathNet.Numerics;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// A seasonal profile times a level, adjusted by signals of several memories. The history is replayed through a
/// <see cref="SeasonalFilter"/>, and a regression on its true forecast errors sets the signals' weights and the
/// spread for each band of lead times. Each site thus learns its own memory.
/// </summary>
internal sealed class SeasonalNb : IForecastModel
{
    /// <summary>The most origins that a band learns from, which bounds the cost on long or fine series.</summary>
    private const int MostOrigins = 9000;

    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        var noise = Noise.Rough(history);
        var covariates = CovariateEffects.Fit(history, noise);
        var filter = new SeasonalFilter(history, history, noise, covariates.Factors(history));
        var (samples, tamed) = Replay(history, filter);
        var memory = Math.Max(history.Grid.Interval.StepsPerYear / 2, 365);
        var bands = new List<LeadBand>();
        foreach (var sample in samples)
        {
            bands.Add(sample.Fit(filter, tamed, noise, bands.LastOrDefault()?.Noise ?? noise, memory));
        }

        return new Fitted(history, noise, covariates, bands, filter);
    }

    /// <summary>Feeds the history to the filter, and after each count has it forecast one lead of every band.</summary>
    private static (LeadSample[] Samples, double[] Tamed) Replay(CountSeries history, SeasonalFilter filter)
    {
        // The filter's first seasons are guesswork, and would teach the wrong weights.
        var (observed, ends) = (history.Summary.Observed, filter.Scales.BandEnds);
        var skipped = Math.Min(history.Grid.Interval.Season * (filter.Scales.IsYearly ? 1 : 2), observed / 2);

        // A stride with a factor in common with the season would sample some hours or weekdays only.
        var stride = 1 + ((observed - skipped) / MostOrigins);
        while (Euclid.GreatestCommonDivisor(stride, history.Grid.Interval.Season) > 1)
        {
            stride++;
        }

        LeadSample[] samples =
        [
            .. ends.Select(
                (end, i) =>
                    new LeadSample(
                        i == 0 ? 1 : ends[i - 1] + 1,
                        end,
                        filter.Signals.Count,
                        (observed - skipped) / stride
                    )
            ),
        ];
        var counts = history.Values;
        var (tamed, ratios, seen) = (new double[counts.Length], new double[filter.Signals.Count], 0);
        for (var t = 0; t < counts.Length; t++)
        {
            if (double.IsNaN(counts[t]))
            {
                continue;
            }

            tamed[t] = filter.Observe(t, counts[t]);
            if (++seen <= skipped || (seen - skipped) % stride != 0)
            {
                continue;
            }

            foreach (var sample in samples)
            {
                var target = t + sample.LeadFrom(seen / stride);
                if (target < counts.Length && !double.IsNaN(counts[target]))
                {
                    sample.Add(target, filter.Describe(target, ratios), ratios);
                }
            }
        }

        return (samples, tamed);
    }

    private sealed class Fitted(
        CountSeries history,
        Noise noise,
        CovariateEffects covariates,
        List<LeadBand> bands,
        SeasonalFilter trained
    ) : FittedModel(history)
    {
        public override bool UsesCovariates => covariates.Terms.Count > 0;

        public override IReadOnlyList<Parameter> Parameters =>
            [
                new("level", trained.Level),
                .. covariates.Parameters,
                .. bands.SelectMany(band =>
                    trained
                        .Signals.Select((signal, j) => new Parameter(signal.Name, band.Weights[j]))
                        .Append(new Parameter("variance_linear", band.Noise.Linear))
                        .Append(new Parameter("variance_quadratic", band.Noise.Quadratic))
                        .Select(parameter => parameter with { Name = $"lead_{band.LongestLead}_{parameter.Name}" })
                ),
            ];

        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
        {
            var filter = new SeasonalFilter(History, series, noise, covariates.Factors(series));
            var ratios = new double[filter.Signals.Count];
            var predictions = new List<CountDistribution>();
            for (var t = 0; t < series.Length; t++)
            {
                if (t >= first)
                {
                    var lead = t - filter.Origin;
                    var band = bands.Find(each => lead <= each.LongestLead) ?? bands[^1];
                    var (mean, variance) = band.Moments(filter.Describe(t, ratios), ratios, filter.SlotAt(t));
                    predictions.Add(CountDistribution.FromMoments(mean, variance));
                }

                if (series[t] is { } count)
                {
                    filter.Observe(t, count);
                }
            }

            return predictions;
        }
    }
}
