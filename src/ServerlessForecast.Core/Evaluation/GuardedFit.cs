using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Models.Baselines;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Evaluation;

/// <summary>
/// A model's fit or, where the history cannot support that model, the fit of <c>mean</c> in its place.
/// </summary>
/// <param name="Model">The fit to forecast with.</param>
/// <param name="FallbackReason">Why <c>mean</c> stands in, or null if it does not.</param>
public sealed record GuardedFit(FittedModel Model, string? FallbackReason)
{
    /// <summary>The forecasts of the steps after the history.</summary>
    public Fold Forecast(int steps) =>
        new(Model.History.Length, Model.Forecast(steps), FallbackReason, Model.UsesCovariates);

    /// <summary>Fits a model to a history that has at least one observed count.</summary>
    public static GuardedFit Of(IForecastModel model, CountSeries history)
    {
        ArgumentOutOfRangeException.ThrowIfZero(history.Summary.Observed);
        try
        {
            return new GuardedFit(model.Fit(history), null);
        }
        catch (UnsuitableHistoryException unsuitable)
        {
            return new GuardedFit(new Mean().Fit(history), unsuitable.Message);
        }
    }
}
