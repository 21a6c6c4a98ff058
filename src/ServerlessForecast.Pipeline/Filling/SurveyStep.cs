using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Models;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>
/// Fits what is usual at a site, flags what is not, and stores how busy it was for other sites to use.
/// </summary>
public static class SurveyStep
{
    /// <returns>The number of flags.</returns>
    public static async Task<int> RunAsync(IStore store, SiteRequest request, CancellationToken cancellation)
    {
        var plan = await SitePlan.ReadAsync(store, request, cancellation);
        var survey = await store.ReadJsonAsync<Survey>(plan.SurveyPath(), cancellation);

        // Files in work/ expire one by one, so a survey can outlive its activity.
        await using var activity = survey?.Sketch is null
            ? null
            : await store.OpenAsync(plan.ActivityPath(), cancellation);
        survey =
            survey is null || (survey.Sketch is not null && activity is null)
                ? await MakeAsync(store, plan, cancellation)
                : survey;
        await FlagRow.Table.StageAsync(store, SitePlan.FolderOf(request), survey?.Flags ?? [], cancellation);
        return survey?.Flags.Count ?? 0;
    }

    private static async Task<Survey?> MakeAsync(IStore store, SitePlan plan, CancellationToken cancellation)
    {
        if (await plan.LoadAsync(store, cancellation) is not { Series: { } series } loaded)
        {
            return null;
        }

        Flag[] flags = [.. loaded.Masked.Concat(Screening.Of(series)).OrderBy(flag => flag.Stretch.Start)];

        // Whatever the user makes of a broken counter, it must not tell other sites that nobody came.
        var sound = series.Without(
            flags.Where(flag => flag.Kind is FlagKind.DeadCounter or FlagKind.StuckValue).Select(flag => flag.Stretch)
        );
        Sketch? sketch = null;
        if (UnsuitableHistoryException.WhyNoDynamics(sound) is null)
        {
            var baseline = new Baseline(sound);
            var own = Neighbour.Of(plan.Site, baseline);
            sketch = Sketch.Of(baseline, own);
            await store.WriteJsonAsync(plan.ActivityPath(), SiteActivity.Of(own, series.Grid), cancellation);
        }

        var survey = new Survey(
            series.Grid.Interval.ToString(),
            sketch,
            [.. flags.Select(flag => FlagRow.Of(plan.Site, series.Grid, flag))]
        );
        await store.WriteJsonAsync(plan.SurveyPath(), survey, cancellation);
        return survey;
    }
}
