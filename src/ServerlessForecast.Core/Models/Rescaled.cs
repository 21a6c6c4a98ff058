using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models;

/// <summary>
/// Lets a model that reasons about events serve a series with decimals, by fitting it to the multiples of the series'
/// <see cref="CountSeries.Unit"/>. Otherwise a rate of 0.2 would get the variance of a Poisson count, and no quantile
/// between 0 and 1.
/// </summary>
internal sealed class Rescaled(IForecastModel model) : IForecastModel
{
    public FittedModel Fit(CountSeries history) =>
        history.Summary.IsWhole ? model.Fit(history) : new Fitted(history, model.Fit(history.InUnits(history.Unit)));

    private sealed class Fitted(CountSeries history, FittedModel fit) : FittedModel(history)
    {
        public override IReadOnlyList<Parameter> Parameters =>
            [.. fit.Parameters.Select(OnOwnScale), new("unit", Unit)];

        public override Likelihood? Likelihood => fit.Likelihood;

        public override bool UsesCovariates => fit.UsesCovariates;

        public override string? Caveat => fit.Caveat;

        private double Unit => History.Unit;

        public override IReadOnlyList<CountDistribution> Forecast(int steps) =>
            [.. fit.Forecast(steps).Select(each => each.Times(Unit))];

        public override IReadOnlyList<CountDistribution> Predict(CountSeries series, int first) =>
            [.. fit.Predict(series.InUnits(Unit), first).Select(each => each.Times(Unit))];

        private Parameter OnOwnScale(Parameter each) =>
            each.Name == "intercept" ? each with { Value = each.Value + Math.Log(Unit) }
            : IsInCounts(each.Name) ? new Parameter(each.Name, each.Value * Unit, each.StandardError * Unit)
            : each;

        /// <summary>A covariate's effect is a ratio, whatever its name.</summary>
        private bool IsInCounts(string name) =>
            (name is "level" or "omega" or "start_size" || name.EndsWith("_variance_linear", StringComparison.Ordinal))
            && !(UsesCovariates && History.Covariates.Any(covariate => covariate.Name == name));
    }
}
