using MathNet.Numerics;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models.Adjustment;
using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Seasonal;

/// <summary>
/// A seasonal profile times a level, adjusted by signals of several half-lives. After its covariates' effects and
/// its <see cref="PriorAdjustment"/>, the history is replayed through a <see cref="SeasonalFilter"/>, and a regression
/// on its true forecast errors sets the signals' weights and the variance function for each band of lead times. Each
/// site thus learns its own memory.
/// </summary>
/// <remarks>
/// The constants of this folder, of Profiles and of Adjustment were chosen with real and simulated counts in view:
/// docs/benchmarks.md lists the sets under "Against a pretrained model".
/// </remarks>
/// <param name="fitEffects">Gives the factors of the covariates, which all the rest is judged without.</param>
internal sealed class SeasonalNb(Func<CountSeries, CovariateEffects> fitEffects) : IForecastModel
{
    /// <summary>The most origins that a band learns from, which bounds the cost on long or fine series.</summary>
    private const int MostOrigins = 9000;

    /// <summary>In steps, so that a coarse grid keeps enough rows to fit its weights on.</summary>
    private const double LeastRecencyHalfLife = 365;

    /// <summary>By then the profile has seen each slot twice. A yearly profile can spare only one season.</summary>
    private const int BurnInWeeks = 2;

    public SeasonalNb()
        : this(CovariateEffects.Fit) { }

    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        var covariates = fitEffects(history);
        var adjustment = new PriorAdjustment(history, covariates.Adjusted());
        var (ordinary, steps) = adjustment.Apply(history);
        if (ordinary.Summary.Total == 0)
        {
            throw new UnsuitableHistoryException("every count above zero lies in an event");
        }

        var noise = VarianceFunction.Rough(ordinary);
        var filter = new SeasonalFilter(ordinary, ordinary, noise, Effects(covariates.InHistory, steps));
        var (samples, winsorised) = Replay(ordinary, filter);
        var (recencies, bands) = (Recencies(ordinary, filter.Origin), new List<LeadBand>());
        foreach (var sample in samples)
        {
            using (sample)
            {
                bands.Add(sample.Fit(filter, winsorised, noise, bands.LastOrDefault()?.Noise ?? noise, recencies));
            }
        }

        return new Fitted(history, adjustment, noise, covariates, bands, filter);
    }

    private static double[] Effects(StepEffects covariates, DayAdjustment[] steps)
    {
        var effects = new double[steps.Length];
        for (var t = 0; t < effects.Length; t++)
        {
            effects[t] = covariates.Factors[t] * (steps[t].Factor / steps[t].DayOff);
        }

        return effects;
    }

    /// <summary>A weight for each step up to the last count, which halves with each half-year of age.</summary>
    private static double[] Recencies(CountSeries history, int last)
    {
        var decay = Math.Pow(0.5, 1 / Math.Max(history.Grid.Interval.StepsPerYear / 2, LeastRecencyHalfLife));
        var weights = new double[last + 1];
        for (var (t, weight) = (last, 1.0); t >= 0; t--, weight *= decay)
        {
            weights[t] = weight;
        }

        return weights;
    }

    /// <summary>Feeds the history to the filter, and after each count has it forecast one lead of every band.</summary>
    private static (LeadSample[] Samples, double[] Winsorised) Replay(CountSeries history, SeasonalFilter filter)
    {
        // The filter's first seasons are its burn-in, and would teach the wrong weights.
        var (observed, ends) = (history.Summary.Observed, filter.Scales.BandEnds);
        var skipped = Math.Min(history.Grid.Interval.Season * (filter.Scales.IsYearly ? 1 : BurnInWeeks), observed / 2);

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
        var (winsorised, row, seen) = (new double[counts.Length], new double[filter.Signals.Count + 1], 0);
        for (var t = 0; t < counts.Length; t++)
        {
            if (double.IsNaN(counts[t]))
            {
                continue;
            }

            winsorised[t] = filter.Observe(t, counts[t]);
            if (++seen <= skipped || (seen - skipped) % stride != 0)
            {
                continue;
            }

            foreach (var sample in samples)
            {
                var target = t + sample.LeadFrom(seen / stride);
                if (target < counts.Length && !double.IsNaN(counts[target]))
                {
                    row[^1] = filter.Describe(target, row);
                    sample.Add(target, row);
                }
            }
        }

        return (samples, winsorised);
    }

    private sealed class Fitted(
        CountSeries history,
        PriorAdjustment adjustment,
        VarianceFunction noise,
        CovariateEffects covariates,
        List<LeadBand> bands,
        SeasonalFilter trained
    ) : FittedModel(history)
    {
        public override bool UsesCovariates => covariates.UsesCovariates;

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

        /// <summary>No count follows the history, so the filter that was trained on it needs no second run.</summary>
        public override IReadOnlyList<CountDistribution> Forecast(int steps)
        {
            var series = History.Extend(steps);
            var (adjusted, weather) = (adjustment.Apply(series).Steps, covariates.On(series));
            var effects = Effects(weather, adjusted);
            return
            [
                .. Enumerable
                    .Range(History.Length, steps)
                    .Select(t => At(trained, series, t, adjusted[t], effects[t], weather)),
            ];
        }

        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
        {
            var (ordinary, adjusted) = adjustment.Apply(series);
            var weather = covariates.On(series);
            var effects = Effects(weather, adjusted);
            var filter = new SeasonalFilter(adjustment.Apply(History).Ordinary, series, noise, effects);
            var predictions = new List<CountDistribution>();
            for (var t = 0; t < series.Length; t++)
            {
                if (t >= first)
                {
                    predictions.Add(At(filter, series, t, adjusted[t], effects[t], weather));
                }

                if (ordinary[t] is { } count)
                {
                    filter.Observe(t, count);
                }
            }

            return predictions;
        }

        private CountDistribution At(
            SeasonalFilter filter,
            CountSeries series,
            int step,
            DayAdjustment adjusted,
            double effect,
            StepEffects weather
        )
        {
            var lead = step - filter.Origin;
            var band = bands.Find(each => lead <= each.LongestLead) ?? bands[^1];
            var slot = Slot.Of(series.Calendar.Span[step], filter.Scales.Cycle);
            Span<double> ratios = stackalloc double[filter.Signals.Count];
            var mean =
                filter.Describe(step, slot, series.Calendar, effect, ratios)
                * band.Factor(lead, filter.Signals, ratios);
            return weather.Mix(step, (factor, variance) =>
                adjustment.Distribution(
                    step,
                    adjusted with
                    {
                        Variance = adjusted.Variance + variance + weather.ErrorAt(step),
                    },
                    factor * mean,
                    level => band.Variance(lead, slot, level),
                    filter.Origin < History.Length
                )
            );
        }
    }
}
