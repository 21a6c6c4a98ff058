using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Models.Seasonal;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Spectral;

/// <summary>
/// <see cref="SeasonalNb"/> times the cycles that a <see cref="FrequencySearch"/> finds. They multiply the mean, as a
/// tide does a ramp's day: added to it, one tide would need a sideband for every harmonic of the day.
/// </summary>
/// <remarks>
/// The constants of this folder are judgements or follow from the theory beside them. No real counts are on record as
/// having chosen them.
/// </remarks>
internal sealed class SpectralModel(ModelOptions options) : IForecastModel
{
    public const string Name = "spectral";

    /// <summary>Room for the main tidal constituents and a harmonic or two.</summary>
    private const int UsualCycles = 6;

    private readonly int most = options.Whole("cycles", 1, 20) ?? UsualCycles;

    public FittedModel Fit(CountSeries history) => new SeasonalNb(Effects).Fit(history);

    private CovariateEffects Effects(CountSeries history)
    {
        var covariates = CovariateEffects.Fit(history);
        var sample = new SpectralSample(history, covariates.InHistory.Factors);
        return new FrequencySearch(sample).Find(most) is { Length: > 0 } terms
            ? new CovariateEffects(history, new Response(sample, terms, covariates.Response))
            : covariates;
    }

    /// <param name="covariates">What the cycles multiply; null if there are none.</param>
    private sealed class Response(SpectralSample sample, Sinusoid[] terms, IResponse? covariates) : IResponse
    {
        /// <summary>Cycles that never peaked together in the history may not do so in a forecast.</summary>
        private readonly double highest = Sinusoid.Sum(terms, sample.Times).Max();

        public int[] Covariates => covariates?.Covariates ?? [];

        public bool MovesDays => true;

        public IEnumerable<Parameter> Parameters =>
            [.. terms.SelectMany((term, j) => Described(term).ToParameters(j + 1)), .. covariates?.Parameters ?? []];

        public double[] Logs(CovariateValues values, int first)
        {
            var cycles = Sinusoid.Sum(terms, sample.TimesOf([.. Enumerable.Range(first, values.Slots.Length)]));
            var others = covariates?.Logs(values, first);
            return [.. cycles.Select((log, t) => Math.Min(log, highest) + (others?[t] ?? 0))];
        }

        private Periodicity Described(Sinusoid term)
        {
            var hours = 24 / sample.Interval.StepsPerDay;
            return new Periodicity(hours / term.Frequency, term.Amplitude, hours / term.Alias);
        }
    }
}
