using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Models.Spectral;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Forecasting;
using ServerlessForecast.Pipeline.Report.Sections;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Report;

/// <summary>
/// A site's part of the report. Each step draws what it has at hand and leaves that in its archive, so a site with
/// nothing new is never drawn again.
/// </summary>
internal static class SiteSections
{
    private const string Outlook = "outlook.html";
    private const string Counts = "counts.html";
    private const string Models = "models.html";
    private const string Holidays = "holidays.html";

    public static IEnumerable<(string Name, byte[] Content)> OfBacktests(CountSeries series, BacktestTables tables)
    {
        if (tables.Recommended is { } model)
        {
            var interval = series.Grid.Interval;
            yield return (
                Models,
                Html.Join(
                        RankingSection.Of(interval, tables.Accuracy, model, tables.Rival?.Describe(interval)),
                        LastFoldSection.Of(series, tables),
                        CalibrationSection.Of(series, model, tables.Folds(model))
                    )
                    .ToUtf8()
            );
        }
    }

    public static IEnumerable<(string Name, byte[] Content)> OfForecasts(CountSeries series, ForecastTables tables)
    {
        if (tables.Recommended is var (model, future, _))
        {
            yield return (
                Outlook,
                Html.Join(
                        OutlookSection.Of(
                            series,
                            model,
                            future,
                            ForecastSummary.Of(series.Grid.Interval, tables.ForecastTotals)
                        ),
                        CovariateSection.Of(series, tables.Curves, future.UsesCovariates ? future.Forecasts.Count : 0),
                        CycleSection.Of(
                            tables.Ranked.FirstOrDefault(each => each.Model == SpectralModel.Name)?.Parameters ?? []
                        )
                    )
                    .ToUtf8()
            );
            var best = tables.Ranked.FirstOrDefault(each => each.Components.Count > 0)?.Model;
            yield return (
                Holidays,
                HolidaySection.Of([.. tables.Components().Where(day => day.Model == best)]).ToUtf8()
            );
        }
    }

    /// <param name="finest">The counts as they were filled.</param>
    /// <param name="series">The counts on the grid of the results.</param>
    public static (string Name, byte[] Content) OfFills(
        CountSeries finest,
        CountSeries series,
        FilledSeries filled,
        IReadOnlyList<TotalRow> totals,
        IReadOnlyList<Flag> flags,
        IReadOnlyList<FillScore> scores
    ) =>
        (
            Counts,
            Html.Join(
                    YearSection.Of(finest, filled, totals, flags),
                    FillTrialSection.Of(finest.Grid.Interval, scores),
                    PatternSection.Of(series)
                )
                .ToUtf8()
        );

    public static Html Join(SiteRow site, string key, SiteArchive forecasts, SiteArchive fills) =>
        Html.Of(
            $"""
            <article id="{key}"><h2>{site.Site}</h2>
            {(site.Note is null ? null : Html.Of($"""<p class="note">{site.Note}</p>"""))}
            {Html.FromUtf8(forecasts.Find(Outlook))}{Html.FromUtf8(fills.Find(Counts))}{Html.FromUtf8(
                forecasts.Find(Models)
            )}{Html.FromUtf8(forecasts.Find(Holidays))}
            </article>
            """
        );
}
