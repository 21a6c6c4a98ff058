using ServerlessForecast.Core.Aggregation.Forecasts;
using ServerlessForecast.Core.Choice;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Declarations;
using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Forecasting;

/// <summary>
/// All that a site's cells show: their rows, their figures for the report, and what a forecast learns from them. It is
/// kept whole, so a night with no new fold reads no cell.
/// </summary>
internal sealed class Backtests(SiteArchive archive, bool isComplete = true)
{
    private const string MixerEntry = "mixer.bin";
    private const string ErrorsEntry = "errors.bin";

    public BacktestSummary Summary { get; } = archive.Outcome<BacktestSummary>()!;

    /// <summary>
    /// False if storage or a dying worker kept a cell from finishing. Nothing is then kept, so the next run tries
    /// again.
    /// </summary>
    public bool IsComplete => isComplete;

    public static string PathOf(SiteWork site, IEnumerable<ModelCells> models) =>
        site.TestedPath(
            "backtests",
            "zip",
            [site.Plan.Settings.KeyOf(WorkScope.Forecasts), .. models.Select(cells => $"{cells.Model} {cells.Key}")]
        );

    /// <summary>Finds them among earlier work, or else gathers the cells and makes those of <c>auto</c>.</summary>
    public static async Task<Backtests> LoadAsync(SiteWork site, CountSeries series, CancellationToken cancellation)
    {
        var models = await ModelCells.OpenAllAsync(site);
        if (await SiteArchive.ReadAsync(site.Store, PathOf(site, models), cancellation) is { } kept)
        {
            return new Backtests(kept);
        }

        var scheme = site.Plan.Settings.SchemeFor(series.Grid.Interval);
        var wanted = models.SelectMany(_ => scheme.Horizons, (cells, horizon) => (cells, horizon)).ToList();
        var found = await wanted
            .ReadEachAsync(
                each => site.Store.ReadCachedAsync<CellResult>(each.cells.PathOf(each.horizon), cancellation),
                cancellation
            )
            .ToListAsync(cancellation);
        const string Lost = "The evaluation did not finish. See the run's log.";
        var archive = Summarise(
            site.Plan,
            series,
            [
                .. found.Zip(wanted, (cell, each) =>
                    cell ?? CellResult.Failed(each.cells.Model, each.horizon, scheme, Lost)
                ),
            ]
        );
        if (!found.Contains(null))
        {
            await archive.WriteAsync(site.Store, PathOf(site, models), cancellation);
        }

        return new Backtests(archive, !found.Contains(null));
    }

    /// <summary>Ready for the cutoff after the last fold; null if <c>auto</c> has no part or no members.</summary>
    public Mixer? Auto() => archive.Find(MixerEntry) is { } bytes ? Mixer.FromBytes(bytes) : null;

    /// <summary>Those of the best model.</summary>
    public BacktestErrors Errors() => BacktestErrors.FromBytes(archive.Find(ErrorsEntry) ?? []);

    /// <summary>The tables and the figures, for the site's own archive to start from.</summary>
    public SiteArchive Results() => archive.Without(MixerEntry, ErrorsEntry);

    private static SiteArchive Summarise(SitePlan plan, CountSeries series, List<CellResult> cells)
    {
        var (settings, lineup) = (plan.Settings, plan.LineupFor(series.Grid.Interval));
        var auto = lineup.HasAuto
            ? AutoCells.Of(
                settings.CreateChoice(),
                series,
                settings.SchemeFor(series.Grid.Interval),
                cells.Where(cell => lineup.Members.Contains(cell.Model))
            )
            : null;
        var tables = new BacktestTables(plan.Site, series, [.. cells, .. auto?.Cells ?? []], lineup.Shown);
        var folds = tables.Recommended is { } model ? tables.Folds(model) : [];
        return SiteArchive.Empty.With([
            SiteArchive.Entry(new BacktestSummary(tables.Accuracy, tables.Ranked, folds.Count, tables.Rival)),
            SiteArchive.Entry(AccuracyRow.Table, tables.Accuracy),
            SiteArchive.Entry(BacktestRow.Table, settings.KeepBacktests is true ? tables.Backtests() : []),
            SiteArchive.Entry(HolidayAccuracyRow.Table, settings.Holidays is null ? [] : tables.HolidayErrors()),
            (ErrorsEntry, BacktestErrors.Of(series, folds).ToBytes()),
            .. auto?.Mixer is { } mixer ? [(MixerEntry, mixer.ToBytes())] : Array.Empty<(string, byte[])>(),
            SiteArchive.Json(BacktestFigures.Entry, tables.Figures()),
        ]);
    }
}
