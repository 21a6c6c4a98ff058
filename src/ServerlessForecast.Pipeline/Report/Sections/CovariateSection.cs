using ServerlessForecast.Core.Models.Covariates;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>Each covariate's effect, and how far ahead the forecast knows it.</summary>
internal static class CovariateSection
{
    /// <summary>A chart ends at this multiple of the highest estimate, however wide the interval.</summary>
    private const double Headroom = 1.5;

    public static Html Of(GridInterval interval, CovariateFigure? figure)
    {
        if (figure is not var (curves, unused, _, _))
        {
            return Html.Empty;
        }

        return Html.Of(
            $"""
            <section><h3>What moves the counts</h3>
            <p>{(
                curves.Count == 0
                    ? null
                    : "Each curve holds the time, the level and the other covariates fixed. It shows what goes together in this record, which need not be the cause."
            )}
            {(
                unused.Length == 0
                    ? null
                    : $"Too little is known of {string.Join(", ", unused)} on the counted steps, or it never changes there."
            )}
            {Ahead(interval, figure)}</p>
            <div class="pair">{curves.Select(Figure)}</div></section>
            """
        );
    }

    private static string? Ahead(GridInterval interval, CovariateFigure figure)
    {
        var (curves, _, steps, unknown) = figure;
        string[] lacking =
        [
            .. from covariate in unknown
            where covariate.Value > 0
            group covariate.Key by covariate.Value into alike
            select $"{string.Join(", ", alike)} for {(alike.Key == steps ? "all" : Wording.Span(interval, alike.Key))} of it",
        ];
        return steps == 0 || curves.Count == 0 ? null
            : lacking.Length == 0
                ? "The forecast takes their coming values as given, and its range does not allow for errors in those."
            : $"The forecast lacks {string.Join(", and ", lacking)}. There its range covers what is usual for the time of year.";
    }

    private static Html Figure(CovariateCurve curve)
    {
        var (points, sentence) = (curve.Points, EffectSentence.Of(curve));
        var highest = Math.Min(points.Max(point => point.Q95), Headroom * points.Max(point => point.Factor));
        var chart = new Chart(
            Axis.OfNumbers(curve.Name, points[0].Value, points[^1].Value),
            Axis.OfNumbers("Counts, against the usual", 0, highest, share => Wording.Format(share, "0%"))
        )
            .Band("wide", "90% likely", [.. points.Select(point => (point.Value, point.Q05, point.Q95))])
            .Line("expected", null, points.Select(point => (point.Value, point.Factor)))
            .Level(null, 1);
        return Html.Of(
            $"<div class=\"effect\"><p><strong>{curve.Name}.</strong> {sentence}</p>{chart.Render($"{curve.Name}: {sentence}")}</div>"
        );
    }
}
