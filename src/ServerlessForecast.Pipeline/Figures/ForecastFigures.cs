using ServerlessForecast.Core.Models.Spectral;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Figures;

/// <summary>What the report shows of a site's forecasts.</summary>
/// <param name="Components">Those of the best model that has any.</param>
internal sealed record ForecastFigures(
    ForecastFigure Forecast,
    CovariateFigure? Covariates,
    IReadOnlyList<Periodicity> Cycles,
    IReadOnlyList<ComponentRow> Components
)
{
    public const string Entry = "forecast-figures.json";
}
