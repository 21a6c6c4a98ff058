using ServerlessForecast.Core.Aggregation.Forecasts;
using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Models.Spectral;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>Turns a site's forecasts into rows.</summary>
/// <param name="forecasts">Those of the ranked models, in the order that the user gave.</param>
internal sealed class ForecastTables(
    string site,
    CountSeries series,
    Backtests backtests,
    IReadOnlyList<ModelForecast> forecasts
)
{
    private const int FewFolds = 4;

    /// <summary>The best first.</summary>
    public IEnumerable<ModelForecast> Ranked =>
        backtests.Summary.Ranked.Select(model => forecasts.Single(each => each.Model == model));

    public ModelForecast? Recommended => Ranked.FirstOrDefault();

    /// <summary>That of the recommended model.</summary>
    public JointForecast? Joint =>
        field ??= Recommended is { } best
            ? JointForecast.OfErrors(series, best.Future, backtests.Errors(), site)
            : null;

    public IReadOnlyList<ForecastTotalRow> ForecastTotals =>
        field ??= Joint is null ? [] : TotalRows(Joint, Recommended!);

    public IReadOnlyList<CovariateCurve> Curves => field ??= CovariateCurve.Of(series);

    public IEnumerable<ForecastRow> Forecasts() =>
        forecasts.SelectMany(each =>
            ForecastRow.Of(site, each.Model, series, each.Future, Notes.Join(each.Caveat, each.Note))
        );

    public IEnumerable<ParameterRow> Parameters() =>
        forecasts.SelectMany(each =>
            each.Parameters.Select(parameter => new ParameterRow(site, each.Model, parameter, each.Likelihood))
        );

    public IEnumerable<EffectRow> Effects() => Curves.SelectMany(curve => EffectRow.Of(site, curve));

    public IEnumerable<ComponentRow> Components() =>
        forecasts.SelectMany(each => each.Components.Select(day => ComponentRow.Of(site, each.Model, day)));

    /// <summary>Null if no model gave a forecast.</summary>
    public ForecastFigures? Figures()
    {
        var decomposing = Ranked.FirstOrDefault(each => each.Components.Count > 0)?.Model;
        return Recommended is var (model, future, _)
            ? new ForecastFigures(
                ForecastFigure.Of(series, model, future),
                CovariateFigure.Of(series, Curves, future),
                [.. Ranked.SelectMany(each => Periodicity.From(each.Parameters))],
                [.. Components().Where(day => day.Model == decomposing)]
            )
            : null;
    }

    private ForecastTotalRow[] TotalRows(JointForecast joint, ModelForecast best)
    {
        var ahead = series.Extend(joint.Window.Length);
        string? Note(Stretch steps) =>
            Notes.Join(
                steps.Steps().Any(step => ahead.StateAt(series.Length + step) == StepState.Unwatched)
                    ? Notes.Unwatched
                    : null,
                best.Caveat,
                Notes.Fallback(best.Future.FallbackReason),
                backtests.Summary.Folds < FewFolds && steps.Length > 1
                    ? "There are few backtests, so how far its steps err together is mostly assumed."
                    : null
            );
        return
        [
            .. joint.Totals.Select(total =>
                ForecastTotalRow.Of(site, joint.Window, total, Note(total.Steps)) with
                {
                    Model = best.Model,
                }
            ),
        ];
    }
}
