using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>What a careful analyst would query in a site's forecasts.</summary>
internal static class ForecastDoubts
{
    public static IEnumerable<Doubt> Of(CountSeries series, ForecastTables tables, Rival? rival)
    {
        var interval = series.Grid.Interval;
        foreach (var forecast in tables.Ranked)
        {
            var model = forecast.Model;
            if (forecast.Fault is { } fault)
            {
                yield return new Doubt(
                    DoubtKind.FailedModel,
                    $"{model} failed on the latest counts, so mean stands in for its forecast. {fault}",
                    "Use another model's forecast and, if it fails again, leave it out of the models."
                );
            }

            if (Implausibility.Of(series, forecast.Future) is { } found)
            {
                yield return new Doubt(
                    DoubtKind.ImplausibleForecast,
                    $"{model} expects {Wording.Count(found.Steps * found.Forecast)} in {Wording.Span(interval, found.Steps)}, "
                        + $"and the {(found.IsTooHigh ? "most" : "least")} ever counted in that time is {Wording.Count(found.Steps * found.Record)}.",
                    model == tables.Recommended!.Model
                        ? "Check the latest counts before you use this forecast."
                        : $"Use the forecast of {tables.Recommended.Model}."
                );
            }
        }

        if (tables.Recommended is not null && UnsettledLevel.Of(series) is { } level)
        {
            var size =
                level.Factor == 0
                    ? "zero"
                    : $"{Wording.Format(level.Factor, level.Factor < 1 ? "0.0##" : "N0")} times what came before";
            yield return new Doubt(
                DoubtKind.UnsettledLevel,
                $"Since {Wording.Date(level.Since)} the counts are {size}. It is too soon to tell whether that will last, so the forecast may be far off.",
                "Run again with more counts, or list a fault as an outage and a closure as closed."
            );
        }

        if (rival is not null)
        {
            yield return new Doubt(
                DoubtKind.BetterModel,
                rival.Describe(interval),
                $"Use the rows of {rival.Model} in the forecasts table for this site."
            );
        }
    }
}
