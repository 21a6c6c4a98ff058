using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Regression;

/// <summary>A log-linear count regression on <see cref="GlmTerms"/>. An outage is simply a row left out.</summary>
internal sealed class Glm(GlmFamily family) : IForecastModel
{
    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        if (family == GlmFamily.ZeroInflated)
        {
            UnsuitableHistoryException.ThrowIfNotWhole(history);
        }

        var terms = GlmTerms.Of(history);
        var columns = terms.Select(term => history.AtObserved(term.Values(history))).ToList();
        return new Fitted(
            history,
            family,
            terms,
            GlmEstimate.Of(family, columns, history.Observed(), [.. terms.Select(term => term.Precision)])
        );
    }

    private sealed class Fitted(
        CountSeries history,
        GlmFamily family,
        IReadOnlyList<GlmTerm> terms,
        GlmEstimate estimate
    ) : FittedModel(history)
    {
        public override bool UsesCovariates => terms.Any(term => term.Covariate is not null);

        public override Likelihood Likelihood =>
            new(estimate.LogLikelihood, terms.Count + (family == GlmFamily.Poisson ? 0 : 1), History.Summary.Observed);

        public override IReadOnlyList<Parameter> Parameters
        {
            get
            {
                // EM's weighted information would understate the errors, so the zero-inflated form reports none.
                var variances =
                    family == GlmFamily.ZeroInflated
                        ? null
                        : estimate.Regression.Covariance(estimate.Coefficients).Diagonal();
                return
                [
                    .. terms.Select(
                        (term, j) =>
                            new Parameter(
                                term.Name,
                                estimate.Coefficients[j] / term.Unit,
                                variances?[j] > 0 ? Math.Sqrt(variances[j]) / term.Unit : null
                            )
                    ),
                    family == GlmFamily.ZeroInflated
                        ? new("zero_inflation", estimate.ZeroInflation)
                        : new("dispersion", estimate.Regression.Dispersion),
                ];
            }
        }

        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first)
        {
            var byKind = terms.Zip(estimate.Coefficients).ToLookup(each => each.First.Covariate is not null);
            var calendar = new CountRegression(
                [.. byKind[false].Select(each => each.First.Values(series)[first..])],
                new double[series.Length - first]
            ).Means([.. byKind[false].Select(each => each.Second)]);
            var weather = UsesCovariates
                ? StepEffects.Of(
                    new Slopes([.. byKind[true].Select(each => (each.First.Covariate!, each.Second))]),
                    series,
                    History.Length
                )
                : StepEffects.None(series.Length);
            var (limit, dispersion) = (new GrowthLimit(History), estimate.Regression.Dispersion);
            CountDistribution At(double mean, int step) => weather.Mix(step, (factor, variance) =>
                {
                    var limited = Math.Min(mean * weather.Factors[step] * factor, limit.At(step));
                    return CountDistribution.FromMoments(
                        limited,
                        limited + ((dispersion + variance) * limited * limited)
                    );
                });
            var counts = calendar.Select((mean, i) => At(mean, first + i)).ToList();
            var (zero, share) = (CountDistribution.FromMoments(0, 0), estimate.ZeroInflation);
            return share == 0
                ? counts
                : [.. counts.Select(each => CountDistribution.Mixture([(zero, share), (each, 1 - share)]))];
        }
    }

    private sealed class Slopes((CovariateTerm Term, double Slope)[] lines) : IResponse
    {
        public int[] Covariates { get; } = [.. lines.Select(line => line.Term.Index)];

        public double[] Logs(CovariateValues values, int first)
        {
            var logs = new double[values.Slots.Length];
            foreach (var (term, slope) in lines)
            {
                var column = Array.ConvertAll(values.Columns[term.Index], value =>
                    double.IsNaN(value) ? 0 : term.Standardised(value)
                );
                Lanes.AddScaled(column, slope, logs);
            }

            return logs;
        }
    }
}
