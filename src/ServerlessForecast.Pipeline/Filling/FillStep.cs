using System.Text;
using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>
/// Fills a site's outages, tries the methods on stretches that it hides, and stages the tables of both.
/// </summary>
public static class FillStep
{
    /// <returns>The site's yearly totals.</returns>
    public static async Task<IReadOnlyList<TotalRow>> RunAsync(
        IStore store,
        SiteRequest request,
        CancellationToken cancellation
    )
    {
        var plan = await SitePlan.ReadAsync(store, request, cancellation);
        if ((await plan.LoadAsync(store, cancellation)).Series is not { Summary.Observed: > 0 } series)
        {
            return [];
        }

        // The shortlist's paths are named by content, so they stand for the neighbours' counts in the key.
        var shortlist = await store.ReadJsonAsync<string[]>(MatchStep.ShortlistPath(request), cancellation) ?? [];
        var settings = plan.Settings;
        string[] causes = [.. shortlist, .. settings.FillMethods, $"{settings.YearStart} {settings.Imputations}"];
        var path =
            $"{plan.CellFolder()}/fill-{StoreLayout.Digest(Encoding.UTF8.GetBytes(string.Join('\n', causes)))}.json";
        if (await store.ReadJsonAsync<FillResult>(path, cancellation) is not { } result)
        {
            result = Fill(plan, series, await NeighboursAsync(store, shortlist, series, cancellation));
            await store.WriteJsonAsync(path, result, cancellation);
        }

        var (folder, tables) = (SitePlan.FolderOf(request), new FillTables(plan.Site, series, result.Filled));
        List<TotalRow> totals = [.. tables.Totals(settings.YearStart ?? 1)];
        await FilledRow.Table.StageAsync(store, folder, tables.Filled(), cancellation);
        await GapRow.Table.StageAsync(store, folder, tables.Gaps(settings.FillMethods[0]), cancellation);
        await TotalRow.Table.StageAsync(store, folder, totals, cancellation);
        await ImputationRow.Table.StageAsync(store, folder, tables.Imputations(), cancellation);
        await FillScoreRow.Table.StageAsync(
            store,
            folder,
            result.Scores.Select(score => new FillScoreRow(plan.Site, score)),
            cancellation
        );
        return [.. totals.Where(total => total.Period == TotalRow.Year)];
    }

    private static FillResult Fill(SitePlan plan, CountSeries series, List<Neighbour> neighbours)
    {
        var settings = plan.Settings;
        FillMethod[] methods =
        [
            .. settings.FillMethods.Select(name => FillMethod.Of(plan.Site, name, neighbours, settings.CreateModel)),
        ];
        return new FillResult(
            FilledSeries.Of(series, methods[0], settings.YearStart ?? 1, settings.Imputations ?? 0),
            FillTrial.Run(series, methods)
        );
    }

    private static async Task<List<Neighbour>> NeighboursAsync(
        IStore store,
        string[] paths,
        CountSeries series,
        CancellationToken cancellation
    )
    {
        var neighbours = new List<Neighbour>();
        foreach (var path in paths)
        {
            var activity = await store.ReadWorkAsync<SiteActivity>(path, cancellation);
            if (activity.AlignedTo(series) is { } neighbour && !neighbour.FailsWith(series))
            {
                neighbours.Add(neighbour);
            }
        }

        return neighbours;
    }

    private sealed record FillResult(FilledSeries Filled, IReadOnlyList<FillScore> Scores);
}
