using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Report;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>What a careful analyst would query in a site's forecasts.</summary>
internal static class ForecastDoubts
{
    public static IEnumerable<Doubt> Of(CountSeries series, SiteTables tables)
    {
        var interval = series.Grid.Interval;
        foreach (var model in tables.Ranked)
        {
            if (Implausibility.Of(series, tables.Future(model)!) is { } found)
            {
                yield return new Doubt(
                    DoubtKind.ImplausibleForecast,
                    $"{model} expects {Wording.Count(found.Steps * found.Forecast)} in {Wording.Span(interval, found.Steps)}, "
                        + $"and the {(found.IsTooHigh ? "most" : "least")} ever counted in that time is {Wording.Count(found.Steps * found.Record)}.",
                    model == tables.Recommended
                        ? "Check the latest counts before you use this forecast."
                        : $"Use the forecast of {tables.Recommended}."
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

        if (tables.Rival is { } rival)
        {
            yield return new Doubt(
                DoubtKind.BetterModel,
                rival.Describe(interval),
                $"Use the rows of {rival.Model} in the forecasts table for this site."
            );
        }
    }
}
