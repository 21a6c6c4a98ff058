using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models;

/// <summary>A model with its estimates. Immutable.</summary>
/// <param name="history">The series that it was fitted to.</param>
public abstract class FittedModel(CountSeries history)
{
    /// <summary>The series that the model was fitted to.</summary>
    public CountSeries History { get; } = history;

    /// <summary>The estimates and the choices that the fit made.</summary>
    public virtual IReadOnlyList<Parameter> Parameters => [];

    /// <summary>The likelihood of the history, for a model that has one.</summary>
    public virtual Likelihood? Likelihood => null;

    /// <summary>Whether predictions depend on the series' covariates.</summary>
    public virtual bool UsesCovariates => false;

    /// <summary>A sentence that whoever uses its forecast should read, or null.</summary>
    public virtual string? Caveat => null;

    /// <summary>
    /// The parts of each day of the history and of some steps after it. Only the holiday growth models have any.
    /// </summary>
    public virtual IReadOnlyList<DayComponents> Components(int steps) => [];

    /// <summary>The distributions of the steps that follow the history.</summary>
    /// <remarks>A model overrides this only to save time, and must give what <see cref="Predict"/> would.</remarks>
    public virtual IReadOnlyList<CountDistribution> Forecast(int steps) =>
        [.. Predict(History.Extend(steps), History.Length)];

    /// <summary>
    /// The distribution of each step from <paramref name="first"/> to the end of a series, given the estimates and
    /// the counts before that step. Over observed counts these are one-step predictions. Through an outage they
    /// reach further and further ahead, so a forecast is the prediction of an outage.
    /// </summary>
    /// <param name="series">The history, continued by further steps or not.</param>
    /// <param name="first">The first step to predict.</param>
    public abstract IReadOnlyList<CountDistribution> Predict(CountSeries series, int first);
}
