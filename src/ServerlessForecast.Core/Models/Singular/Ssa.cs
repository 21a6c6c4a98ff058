using ServerlessForecast.Core.Models.PointForecasts;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Singular;

/// <summary>
/// Singular spectrum analysis (Golyandina and Shapoval 2023), with one recurrence or with drifting ones.
/// </summary>
/// <remarks>The constants of this folder bound the cost or are judgements, unless they cite a source.</remarks>
internal sealed class Ssa(SsaSettings settings) : IForecastModel
{
    public const string Name = "ssa";

    public FittedModel Fit(CountSeries history)
    {
        UnsuitableHistoryException.ThrowIfNoDynamics(history);
        var series = CompletedSeries.Of(history);
        return settings.Drifts ? new DriftingFit(series, settings) : new RecurrentFit(series, settings);
    }
}
