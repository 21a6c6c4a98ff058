using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>
/// Gives each surveyed site a shortlist of others to fill its gaps by. It holds 3 KB a site in memory.
/// </summary>
public static class MatchStep
{
    public static async Task RunAsync(IStore store, string runId, CancellationToken cancellation)
    {
        var sites = new List<(SiteRequest Request, string Activity, string Interval, Sketch Sketch)>();
        foreach (
            var request in (await RunPlan.ReadAsync(store, runId, cancellation)).SiteKeys.Select(key => new SiteRequest(
                runId,
                key
            ))
        )
        {
            var plan = await SitePlan.ReadAsync(store, request, cancellation);
            if (await store.ReadJsonAsync<Survey>(plan.SurveyPath(), cancellation) is { Sketch: { } sketch } survey)
            {
                sites.Add((request, plan.ActivityPath(), survey.Interval, sketch));
            }
        }

        foreach (var grid in sites.GroupBy(site => site.Interval, (_, same) => same.ToList()))
        {
            foreach (var (site, shortlist) in grid.Zip(Matchmaker.Shortlists([.. grid.Select(each => each.Sketch)])))
            {
                await store.WriteJsonAsync(
                    ShortlistPath(site.Request),
                    shortlist.Select(other => grid[other].Activity),
                    cancellation
                );
            }
        }
    }

    /// <summary>A list of the paths of <see cref="SiteActivity"/> files.</summary>
    internal static string ShortlistPath(SiteRequest request) => $"{SitePlan.FolderOf(request)}/shortlist.json";
}
