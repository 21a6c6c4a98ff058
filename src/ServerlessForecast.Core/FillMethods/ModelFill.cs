using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.FillMethods;

/// <summary>
/// The source study's proposal: forecast each gap from its start, with a model fitted to the whole series.
/// </summary>
internal sealed class ModelFill(IForecastModel model) : IFillMethod
{
    public IEnumerable<StepFill> Fill(CountSeries series, IReadOnlyList<Stretch> gaps, int draws, Random random)
    {
        var predictions = model.Fit(series).Predict(series, 0);
        return Copula.Draw(series, gaps, step => predictions[step], draws, random);
    }
}
