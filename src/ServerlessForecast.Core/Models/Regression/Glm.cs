using ServerlessForecast.Core.Distributions;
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
        public override bool UsesCovariates => CovariateTerm.Of(History).Count > 0;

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
            var columns = terms.Select(term => term.Values(series)[first..]).ToList();
            var means = new CountRegression(columns, new double[series.Length - first]).Means(estimate.Coefficients);
            var limit = new GrowthLimit(History);
            means = [.. means.Select((mean, i) => Math.Min(mean, limit.At(first + i)))];
            var counts = Dispersion.Around(means, estimate.Regression.Dispersion);
            var (zero, share) = (CountDistribution.FromMoments(0, 0), estimate.ZeroInflation);
            return share == 0
                ? counts
                : [.. counts.Select(each => CountDistribution.Mixture([(zero, share), (each, 1 - share)]))];
        }
    }
}
