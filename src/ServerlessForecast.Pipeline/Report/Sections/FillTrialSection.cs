using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

internal static class FillTrialSection
{
    public static Html Of(GridInterval interval, IReadOnlyList<FillScore> scores)
    {
        var rows = scores.Select(score =>
            Html.Of(
                $"""
                <tr{(score.Method == scores[0].Method ? null : Html.Of($" class=\"aside\""))}><th>{Wording.Span(
                    interval,
                    score.Steps
                )}</th><td class="text">{score.Method}</td><td>{score.Gaps}</td>
                <td>{Wording.Percent(score.TotalError)}</td><td>{Wording.Percent(
                    score.Coverage90
                )}</td><td>{Wording.Score(score.Rmse)}</td></tr>
                """
            )
        );
        return scores.Count == 0
            ? Html.Empty
            : Html.Of(
                $"""
                <section><h3>How well gaps are filled</h3>
                <p>Real counts were hidden, filled like any outage, and compared with the truth. The outages above were filled by
                <code>{scores[0].Method}</code>. Errors of single gaps partly cancel in a year's total.</p>
                <div class="scroll"><table><thead><tr><th>Gap</th><th class="text">Method</th><th>Tries</th><th>Error of its total</th>
                <th>Within 90% range</th><th>RMSE per {Wording.Step(
                    interval
                )}</th></tr></thead><tbody>{rows}</tbody></table></div></section>
                """
            );
    }
}
