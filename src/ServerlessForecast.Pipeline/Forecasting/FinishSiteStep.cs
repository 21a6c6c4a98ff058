using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Ingestion;
using ServerlessForecast.Pipeline.Report;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>
/// Gathers a site's cells, makes <c>auto</c> from them, ranks the models and stages its rows for publishing.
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

            var (cells, isComplete) = await GatherAsync(site, series, cancellation);
            archive = Summarise(site.Plan, series, loaded, cells);

            // A cell that storage or a dying worker kept from finishing is tried again by the next run.
            if (isComplete)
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
        site.ArchivePath(
            ArchiveKind.Forecast,
            [
                $"{site.Plan.Settings.KeepBacktests}",
                site.Plan.Partners.Count > 0 ? site.PairingKey : null,
                .. site.Plan.Settings.Models ?? [],
            ]
        );

    private static async Task<(List<CellResult> Cells, bool IsComplete)> GatherAsync(
        SiteWork site,
        CountSeries series,
        CancellationToken cancellation
    )
    {
        var (settings, interval) = (site.Plan.Settings, series.Grid.Interval);
        var (scheme, lineup) = (settings.SchemeFor(interval), settings.LineupFor(interval));
        var wanted = lineup.Fitted.SelectMany(_ => scheme.Horizons, (model, horizon) => (model, horizon)).ToList();
        var found = await wanted
            .ReadEachAsync(
                cell => site.Store.ReadCachedAsync<CellResult>(site.CellPath(cell.model, cell.horizon), cancellation),
                cancellation
            )
            .ToListAsync(cancellation);
        const string Lost = "The evaluation did not finish. See the run's log.";
        List<CellResult> cells =
        [
            .. found.Zip(wanted, (result, cell) => result ?? CellResult.Failed(cell.model, cell.horizon, scheme, Lost)),
        ];
        if (lineup.HasAuto)
        {
            CellResult[] members = [.. cells.Where(cell => lineup.Members.Contains(cell.Model))];
            cells.AddRange(AutoCells.Of(settings.CreateChoice(), series, scheme, members));
        }

        return (cells, !found.Contains(null));
    }

    private static SiteArchive Summarise(SitePlan plan, CountSeries series, SiteSeries loaded, List<CellResult> cells)
    {
        var tables = new SiteTables(plan.Site, series, cells, plan.Settings.LineupFor(series.Grid.Interval).Shown);
        var (accuracy, forecasts) = (tables.Accuracy, tables.Forecasts().ToList());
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
        var site = new SiteRow(plan.Site, status, Notes.Join(verdict, loaded.Note)).Describing(series) with
        {
            RecommendedModel = tables.Recommended,
        };
        var headline = tables.Recommended is { } model
            ? Headline.Of(
                model,
                model == ModelChoice.Name ? tables.Favourite : null,
                series.Grid,
                tables.Future(model)!,
                tables.ForecastTotals
            )
            : null;
        Doubt[] unscored =
            status == Status.Ok && verdict is not null
                ? [new(DoubtKind.FailedModel, verdict, "Give it more counts, or shorter horizons.")]
                : [];
        return SiteArchive.Empty.With([
            SiteArchive.Entry(
                new SiteOutcome(site, accuracy)
                {
                    Headline = headline,
                    Doubts = [.. loaded.Doubts, .. unscored, .. ForecastDoubts.Of(series, tables)],
                }
            ),
            SiteArchive.Entry(SiteRow.Table, [site]),
            SiteArchive.Entry(AccuracyRow.Table, accuracy),
            SiteArchive.Entry(BacktestRow.Table, plan.Settings.KeepBacktests is true ? tables.Backtests() : []),
            SiteArchive.Entry(ForecastRow.Table, forecasts),
            SiteArchive.Entry(ForecastTotalRow.Table, tables.ForecastTotals),
            SiteArchive.Entry(ParameterRow.Table, tables.Parameters()),
            SiteArchive.Entry(EffectRow.Table, tables.Effects()),
            SiteArchive.Entry(ComponentRow.Table, tables.Components()),
            SiteArchive.Entry(HolidayAccuracyRow.Table, plan.Settings.Holidays is null ? [] : tables.HolidayErrors()),
            .. tables.Joint is { } joint
                ? [(SiteArchive.ForecastEntry, joint.ToBytes())]
                : Array.Empty<(string, byte[])>(),
            .. SiteSections.OfForecasts(series, tables),
        ]);
    }
}
