using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The scores by horizon and model, laid out like Table 1 of Afrifa-Yamoah and Mueller (2022).</summary>
internal static class RankingSection
{
    /// <summary>As many as fit across a printed page.</summary>
    private const int MostColumns = 9;

    private static readonly (string Name, Func<Score, double?> Of)[] Measures =
    [
        ("RPS", score => score.Rps),
        ("MAE", score => score.Mae),
        ("RMSE", score => score.Rmse),
        ("MASE", score => score.Mase),
    ];

    /// <param name="rival">A sentence on a model that is clearly better than the recommended one.</param>
    public static Html Of(GridInterval interval, IReadOnlyList<AccuracyRow> accuracy, string recommended, string? rival)
    {
        var samples = accuracy
            .Where(row => row.Score is not null)
            .GroupBy(row => row.Sample)
            .OrderBy(sample => sample.Key)
            .ToList();
        if (
            accuracy.LastOrDefault(row => row is { Sample: Sample.Test, Score: not null } && row.Model == recommended)
            is not { } longest
        )
        {
            return Html.Of(
                $"<section><h3>Which model to trust</h3><p>The record is too short to test the models on.</p></section>"
            );
        }

        var tables = samples.SelectMany(sample =>
            sample
                .GroupBy(row => row.Model)
                .OrderBy(model => model.Average(row => row.Score!.Rps))
                .Select(model => model.Key)
                .Chunk(MostColumns)
                .Select(models => Table(interval, samples.Count > 1 ? Caption(sample.Key) : null, [.. sample], models))
        );
        return Html.Of(
            $"""
            <section><h3>Which model to trust</h3>
            <p>Each model forecast counts that it had not seen, from {Wording.Plural(
                longest.Score!.Folds,
                "past date"
            )}. {Verdict(interval, longest)} {(rival is null ? null : Html.Of($"<strong>{rival}</strong>"))}
            Lower is better, and the best in each row is bold. RPS judges the whole range of a forecast and decides the order; MAE and RMSE are
            the typical miss of the expected count; a MASE below 1 beats repeating the {(
                interval.IsSubDaily ? "day" : "season"
            )} before.</p>{Hindsight(accuracy)}{tables}</section>
            """
        );
    }

    private static Html Hindsight(IEnumerable<AccuracyRow> accuracy) =>
        accuracy.Where(row => row.UsedActualCovariates).Select(row => row.Model).Distinct().ToList()
            is { Count: > 0 } models
            ? Html.Of(
                $"""
                <p class="note">The scores of {string.Join(
                    ", ",
                    models
                )} used the covariates as they turned out. A real forecast has only
                a weather forecast, or none, and will miss by more. <code>--hide-future-covariates</code> scores it with none.</p>
                """
            )
            : Html.Empty;

    private static Html Verdict(GridInterval interval, AccuracyRow row) =>
        row.Skill is not { Value: not 0 } skill
            ? Html.Empty
            : Html.Of(
                $"""
                Up to {Wording.Span(interval, row.Horizon)} ahead, <code>{row.Model}</code> scored {Wording.Percent(
                    Math.Abs(skill.Value)
                )}
                {(skill.Value > 0 ? "better" : "worse")} than the usual count for that time{(
                    Math.Abs(skill.Value) > 2 * skill.StandardError ? null : ", which may be chance"
                )}.
                """
            );

    private static string Caption(Sample sample) =>
        sample switch
        {
            Sample.Test => "Test data: true forecasts",
            Sample.Training => "Training data: one step ahead",
            _ => "Test data, fed each real count in turn: not forecasts",
        };

    private static Html Table(GridInterval interval, string? caption, List<AccuracyRow> rows, string[] models)
    {
        Html Line(IGrouping<int, AccuracyRow> horizon, int measure)
        {
            var (name, of) = Measures[measure];
            var best = Wording.Score(horizon.Min(row => of(row.Score!)));
            var cells = models
                .Select(model =>
                    Wording.Score(horizon.FirstOrDefault(row => row.Model == model) is { } row ? of(row.Score!) : null)
                )
                .Select(text =>
                    text == best && text != Wording.None
                        ? Html.Of($"<td><strong>{text}</strong></td>")
                        : Html.Of($"<td>{text}</td>")
                );
            var lead =
                measure == 0
                    ? Html.Of($"""<th rowspan="{Measures.Length}">{Wording.Span(interval, horizon.Key)}</th>""")
                    : null;
            return Html.Of($"<tr>{lead}<th>{name}</th>{cells}</tr>");
        }

        var bodies = rows.GroupBy(row => row.Horizon)
            .OrderBy(horizon => horizon.Key)
            .Select(horizon => Html.Of($"<tbody>{Measures.Select((_, measure) => Line(horizon, measure))}</tbody>"));
        return Html.Of(
            $"""
            <div class="scroll"><table class="ranking">{(
                caption is null ? null : Html.Of($"<caption>{caption}</caption>")
            )}
            <thead><tr><th>Ahead</th><th class="text">Score</th>{models.Select(model =>
                Html.Of($"<th>{model}</th>")
            )}</tr></thead>{bodies}</table></div>
            """
        );
    }
}
