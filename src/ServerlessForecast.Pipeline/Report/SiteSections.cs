using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Report.Sections;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Report;

/// <summary>A site's part of the report, from the rows and figures that its steps left.</summary>
internal static class SiteSections
{
    public static Html Of(SiteResults results, string key)
    {
        var (outcome, site) = (results.Outcome, results.Outcome.Site);
        var forecasts = results.Forecasts.Json<ForecastFigures>(ForecastFigures.Entry);
        var sections = Html.Join(
            forecasts is null ? Html.Empty : Of(forecasts, outcome.Headline!.Totals),
            results.Fills.Json<FillFigures>(FillFigures.Entry) is { } fills ? Of(fills) : Html.Empty,
            results.Forecasts.Json<BacktestFigures>(BacktestFigures.Entry) is { } tests
                ? Of(tests, outcome.Accuracy)
                : Html.Empty,
            HolidaySection.Of(forecasts?.Components ?? [])
        );
        return Html.Of(
            $"""
            <article id="{key}"><h2>{site.Site}</h2>
            {(site.Note is null ? null : Html.Of($"""<p class="note">{site.Note}</p>"""))}
            {sections}
            </article>
            """
        );
    }

    private static Html Of(ForecastFigures figures, ForecastSummary totals) =>
        Html.Join(
            ForecastSection.Of(figures.Forecast, totals),
            CovariateSection.Of(figures.Forecast.Grid.Interval, figures.Covariates),
            CycleSection.Of(figures.Cycles)
        );

    private static Html Of(FillFigures figures) =>
        Html.Join(
            YearSection.Of(figures),
            FillTrialSection.Of(figures.Grid.Interval, figures.Scores),
            PatternSection.Of(figures.Pattern)
        );

    private static Html Of(BacktestFigures figures, IReadOnlyList<AccuracyRow> accuracy) =>
        Html.Join(
            RankingSection.Of(figures.Grid.Interval, accuracy, figures.Models[0], figures.Rival),
            LastFoldSection.Of(figures),
            CalibrationSection.Of(figures.Models[0], figures.Calibration)
        );
}
