using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Declarations;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>
/// Ranks the models by a site's cells, forecasts from all its counts, and stages its rows for publishing.
/// </summary>
public static class FinishSiteStep
{
    public static async Task<SiteOutcome> RunAsync(SiteWork site, CancellationToken cancellation)
    {
        if (await SiteArchive.ReadAsync(site.Store, ArchivePath(site), cancellation) is not { } archive)
        {
            var loaded = await site.LoadAsync();
            if (loaded.Series is not { } series)
            {
                return await FailAsync(site, loaded.Note, cancellation);
            }

            var backtests = await Backtests.LoadAsync(site, series, cancellation);
            var tables = new ForecastTables(site.Site, series, backtests, await ForecastAsync(site, series, backtests));
            archive = Summarise(site.Site, series, loaded, backtests, tables);
            if (backtests.IsComplete)
            {
                await archive.WriteAsync(site.Store, ArchivePath(site), cancellation);
            }
        }

        await site.StageAsync(ArchiveKind.Forecast, archive, cancellation);
        return archive.Outcome<SiteOutcome>()!;
    }

    /// <summary>Stages what an earlier run found, without loading the counts.</summary>
    /// <returns>False if there is nothing to reuse.</returns>
    internal static async Task<bool> ReuseAsync(SiteWork site, CancellationToken cancellation)
    {
        var archive = await SiteArchive.ReadAsync(site.Store, ArchivePath(site), cancellation);
        await (archive is null ? Task.CompletedTask : site.StageAsync(ArchiveKind.Forecast, archive, cancellation));
        return archive is not null;
    }

    /// <summary>Records that a site lacks some result, so that the run can publish the others.</summary>
    public static async Task<SiteOutcome> FailAsync(SiteWork site, string? reason, CancellationToken cancellation)
    {
        // What an earlier step learnt of the site is kept.
        var archive = await SiteArchive.ReadAsync(site.Store, site.Request, ArchiveKind.Forecast, cancellation);
        var outcome = archive.Outcome<SiteOutcome>()
            ?? new SiteOutcome(new SiteRow(site.Site, Status.Failed, null), []);
        var note =
            reason is not null && outcome.Site.Note?.Contains(reason, StringComparison.Ordinal) is true
                ? outcome.Site.Note
                : Notes.Join(outcome.Site.Note, reason);
        outcome = outcome with { Site = outcome.Site with { Status = Status.Failed, Note = note } };
        await site.StageAsync(
            ArchiveKind.Forecast,
            archive.With(SiteArchive.Entry(outcome), SiteArchive.Entry(SiteRow.Table, [outcome.Site])),
            cancellation
        );
        return outcome;
    }

    internal static string ArchivePath(SiteWork site) =>
        site.ArchivePath(ArchiveKind.Forecast, site.Plan.Settings.KeyOf(WorkScope.Forecasts), site.PairingKey);

    /// <summary>The forecast of each ranked model, in the order that the user gave.</summary>
    private static async Task<ModelForecast[]> ForecastAsync(SiteWork site, CountSeries series, Backtests backtests)
    {
        var (settings, ranked) = (site.Plan.Settings, backtests.Summary.Ranked);
        var auto = ranked.Contains(ModelChoice.Name) ? backtests.Auto() : null;
        var (steps, forecasts) = (
            settings.SchemeFor(series.Grid.Interval).Horizons[^1],
            new Dictionary<string, ModelForecast>()
        );
        foreach (var model in ranked.Union(auto?.Members ?? []).Except([ModelChoice.Name]))
        {
            forecasts[model] = ModelForecast.Of(
                model,
                settings.CreateModel(model),
                await site.SeriesForAsync(model),
                steps
            );
        }

        if (auto is not null)
        {
            forecasts[ModelChoice.Name] = ModelForecast.Of(
                auto.Next(series, [.. auto.Members.Select(member => forecasts[member].Future)]),
                forecasts
            );
        }

        return
        [
            .. site.Plan.LineupFor(series.Grid.Interval).Shown.Where(ranked.Contains).Select(model => forecasts[model]),
        ];
    }

    private static SiteArchive Summarise(
        string name,
        CountSeries series,
        SiteSeries loaded,
        Backtests backtests,
        ForecastTables tables
    )
    {
        var (accuracy, forecasts) = (backtests.Summary.Accuracy, tables.Forecasts().ToList());
        var (status, verdict) =
            series.Summary.Observed == 0
                ? (
                    Status.Skipped,
                    loaded.Finest!.Counted > 0
                        ? $"No step of {series.Grid.Interval} was counted fully enough to forecast from."
                        : "Nothing was observed."
                )
            : forecasts.Count == 0 ? (Status.Failed, "No model gave a forecast. See the accuracy table.")
            : (
                Status.Ok,
                accuracy.All(row => row.Score is null) ? "No model could be scored. See the accuracy table." : null
            );
        var site = new SiteRow(name, status, Notes.Join(verdict, tables.Recommended?.Caveat, loaded.Note)).Describing(
            series
        ) with
        {
            RecommendedModel = tables.Recommended?.Model,
        };
        var headline = tables.Recommended is { } best
            ? Headline.Of(best.Model, best.Favourite, series.Grid, best.Future, tables.ForecastTotals)
            : null;

        Doubt[] unscored =
            status == Status.Ok && verdict is not null
                ? [new(DoubtKind.FailedModel, verdict, "Give it more counts, or shorter horizons.")]
                : [];
        return backtests
            .Results()
            .With([
                SiteArchive.Entry(
                    new SiteOutcome(site, accuracy)
                    {
                        Headline = headline,
                        Doubts =
                        [
                            .. loaded.Doubts,
                            .. unscored,
                            .. ForecastDoubts.Of(series, tables, backtests.Summary.Rival),
                        ],
                    }
                ),
                SiteArchive.Entry(SiteRow.Table, [site]),
                SiteArchive.Entry(ForecastRow.Table, forecasts),
                SiteArchive.Entry(ForecastTotalRow.Table, tables.ForecastTotals),
                SiteArchive.Entry(ParameterRow.Table, tables.Parameters()),
                SiteArchive.Entry(EffectRow.Table, tables.Effects()),
                SiteArchive.Entry(ComponentRow.Table, tables.Components()),
                .. tables.Joint is { } joint
                    ? [(SiteArchive.ForecastEntry, joint.ToBytes())]
                    : Array.Empty<(string, byte[])>(),
                SiteArchive.Json(ForecastFigures.Entry, tables.Figures()),
            ]);
    }
}
