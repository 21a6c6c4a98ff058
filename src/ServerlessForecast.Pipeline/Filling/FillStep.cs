using ServerlessForecast.Core.Aggregation;
using ServerlessForecast.Core.Aggregation.Totals;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Declarations;
using ServerlessForecast.Pipeline.Figures;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>
/// Fills a site's outages, tries the methods on stretches that it hides, and stages the tables of both.
/// </summary>
public static class FillStep
{
    public static async Task<FillOutcome> RunAsync(SiteWork site, CancellationToken cancellation)
    {
        var store = site.Store;
        var (shortlist, path) = await LocateAsync(site, cancellation);
        if (await SiteArchive.ReadAsync(store, path, cancellation) is not { } archive)
        {
            if (
                await site.LoadAsync() is not { Finest: { } finest, Series: { } series } loaded
                || finest.Summary.Observed + finest.Sums.Count == 0
            )
            {
                return FillOutcome.None;
            }

            var screened = await store.ReadCachedAsync<ScreenedSite>(site.ScreenedPath, cancellation);
            var donors = await DonorFiles.ReadAsync(store, shortlist.Select(donor => donor.Whole), cancellation);

            var own = await store.ReadCachedAsync(site.DonorPath, cancellation) is { } bytes
                ? Donor.FromBytes(bytes)
                : null;
            var scores = await TrialAsync(site, TestedCounts.Of(site, finest, series), shortlist, cancellation);
            archive = Fill(site.Plan, finest, series, (own, donors), scores, screened?.Flags ?? [], loaded.Masked);

            // Where screening failed, the next run makes it and so has more to say.
            if (screened is not null)
            {
                await archive.WriteAsync(store, path, cancellation);
            }
        }

        await site.StageAsync(ArchiveKind.Fill, archive, cancellation);
        return archive.Outcome<FillOutcome>()!;
    }

    /// <summary>Stages what an earlier run found, without loading the counts.</summary>
    /// <returns>False if there is nothing to reuse.</returns>
    internal static async Task<bool> ReuseAsync(SiteWork site, CancellationToken cancellation)
    {
        var (_, path) = await LocateAsync(site, cancellation);
        var archive = await SiteArchive.ReadAsync(site.Store, path, cancellation);
        await (archive is null ? Task.CompletedTask : site.StageAsync(ArchiveKind.Fill, archive, cancellation));
        return archive is not null;
    }

    /// <summary>The shortlist's paths are named by content, so they stand for the donors' counts in the key.</summary>
    private static async Task<(DonorFiles[] Shortlist, string Archive)> LocateAsync(
        SiteWork site,
        CancellationToken cancellation
    )
    {
        var (store, settings) = (site.Store, site.Plan.Settings);
        var shortlist = await store.ReadJsonAsync<DonorFiles[]>(MatchStep.ShortlistPath(site.Request), cancellation)
            ?? [];
        var path = site.ArchivePath(
            ArchiveKind.Fill,
            [.. shortlist.Select(donor => donor.Whole), settings.KeyOf(WorkScope.Fills)]
        );
        return (shortlist, path);
    }

    private static async Task<IReadOnlyList<FillScore>> TrialAsync(
        SiteWork site,
        TestedCounts tested,
        DonorFiles[] shortlist,
        CancellationToken cancellation
    )
    {
        var (settings, paths) = (site.Plan.Settings, Array.ConvertAll(shortlist, donor => donor.Tested));
        var path = site.TestedPath("trial", "json", [tested.Key, .. paths, settings.KeyOf(WorkScope.Fills)]);
        if (await site.Store.ReadCachedAsync<IReadOnlyList<FillScore>>(path, cancellation) is not { } scores)
        {
            var donors = await DonorFiles.ReadAsync(site.Store, paths, cancellation);
            scores = FillTrial.Run(
                tested.Series,
                [.. settings.FillMethods().Select(name => settings.CreateFillMethod(name, donors))],
                site.Site
            );
            await site.Store.CacheJsonAsync(path, scores, cancellation);
        }

        return scores;
    }

    /// <param name="series">The counts on the grid of the results.</param>
    /// <param name="masked">Those of the flags that are dealt with, as outages.</param>
    private static SiteArchive Fill(
        SitePlan plan,
        CountSeries finest,
        CountSeries series,
        (Donor? Own, List<Donor> Others) donors,
        IReadOnlyList<FillScore> scores,
        IReadOnlyList<Flag> flags,
        IReadOnlyList<Flag> masked
    )
    {
        var settings = plan.Settings;
        var method = settings.CreateFillMethod(settings.FillMethods()[0], donors.Others);

        var options = new FillOptions
        {
            Method = method,
            Grid = series.Grid,
            YearStart = settings.YearStart ?? 1,
            Imputations = settings.Imputations ?? 0,
            Seed = plan.Site,
        };
        var filled = FilledSeries.Of(finest, options);
        var tables = new FillTables(plan.Site, finest.Grid, filled);
        List<FilledRow> rows = [.. tables.Filled()];
        List<TotalRow> totals = [.. tables.Totals()];
        List<FlagRow> flagRows = [.. flags.Select(tables.Flag)];
        var outcome = new FillOutcome(
            totals.FindAll(total => total.Period == PeriodKind.Year),
            [.. new FillDoubts(finest, filled).All([.. flags.Except(masked)])]
        )
        {
            First = finest.Grid.LocalAt(0).Date.ToDateOnly(),
            Last = finest.Grid.LocalAt(finest.Length).PlusSeconds(-1).Date.ToDateOnly(),
        };
        return SiteArchive.Empty.With(
            SiteArchive.Entry(outcome),
            SiteArchive.Entry(FilledRow.Table, rows),
            SiteArchive.Entry(GapRow.Table, tables.Gaps(method.Name)),
            SiteArchive.Entry(TotalRow.Table, totals),
            SiteArchive.Entry(ImputationRow.Table, tables.Imputations()),
            SiteArchive.Entry(
                FillScoreRow.Table,
                scores.Select(score => new FillScoreRow(plan.Site, finest.Grid.Interval, score))
            ),
            SiteArchive.Entry(FlagRow.Table, flagRows),
            (SiteArchive.TotalsEntry, SiteTotals.Of(filled, donors.Own).ToBytes()),
            SiteArchive.Json(SiteArchive.CountsEntry, DailyCounts.Of(finest)),
            SiteArchive.Json(FillFigures.Entry, FillFigures.Of(finest, series, filled, totals, flags, scores))
        );
    }
}
