using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models;

/// <summary>A forecasting method. Implementations hold no state, and equal histories give equal fits.</summary>
public interface IForecastModel
{
    /// <summary>Estimates the model from a history that has at least one observed count.</summary>
    /// <exception cref="UnsuitableHistoryException">The history cannot support this model.</exception>
    FittedModel Fit(CountSeries history);
}
