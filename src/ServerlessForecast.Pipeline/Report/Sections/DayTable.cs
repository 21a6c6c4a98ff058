using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report.Markup;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The coming days, each with its range as numbers and as a bar, and then the whole forecast.</summary>
internal static class DayTable
{
    /// <param name="sites">How many the group has, or 1.</param>
    public static Html Of(ForecastSummary forecast, int sites = 1)
    {
        var (whole, days) = (forecast.Whole, forecast.Days);
        if (days.Count == 0)
        {
            return Html.Empty;
        }

        var scale = 100 / Math.Max(1e-9, days.Max(day => Math.Max(day.Distribution.Q95, day.Distribution.Mean)));
        var rows =
            from day in days
            let range = Html.Of(
                $"left:{scale * day.Distribution.Q05:0.#}%;right:{100 - (scale * day.Distribution.Q95):0.#}%"
            )
            select Html.Of(
                $"""
                <tr><th>{SumWording.Label(day)}</th><td><strong>{SumWording.Total(
                    day
                )}</strong></td><td>{SumWording.Range(day)}</td>
                <td class="range" aria-hidden="true"><div><i style="{range}"></i><b style="left:{scale
                    * day.Distribution.Mean:0.#}%"></b></div></td></tr>
                """
            );
        var (period, fewer) = (forecast.Period, SumWording.Fewer(whole.Sites, sites));
        return Html.Of(
            $"""
            <table class="days"><caption>The {period}{(fewer is null ? null : $", at {fewer}")}</caption>
            <thead><tr><th>Day</th><th>Expected</th><th>90% likely</th><td></td></tr></thead><tbody>{rows}</tbody>
            <tfoot><tr><th>Whole {forecast.Span}</th><td><strong>{SumWording.Total(whole)}</strong></td>
            <td>{SumWording.Range(whole)}</td><td></td></tr></tfoot></table>
            """
        );
    }
}
