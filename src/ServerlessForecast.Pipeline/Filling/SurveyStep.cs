using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>
/// Fits what is usual at a site, flags what is not, and stores how busy it was for other sites to use.
/// </summary>
public static class SurveyStep
{
    public static async Task RunAsync(SiteWork site, CancellationToken cancellation)
    {
        if (!await IsDoneAsync(site, cancellation))
        {
            await MakeAsync(site, cancellation);
        }
    }

    /// <summary>Files in <c>work/</c> expire one by one, so a survey can outlive its donor.</summary>
    internal static async Task<bool> IsDoneAsync(SiteWork site, CancellationToken cancellation) =>
        await site.Store.ReadCachedAsync<Survey>(site.SurveyPath, cancellation) is { } survey
        && (survey.Signature is null || await site.Store.ReadCachedAsync(site.DonorPath, cancellation) is not null);

    private static async Task MakeAsync(SiteWork site, CancellationToken cancellation)
    {
        if (await site.LoadAsync() is not { Finest: { } series } loaded)
        {
            return;
        }

        Flag[] flags = [.. loaded.Masked.Concat(Screening.Of(series)).OrderBy(flag => flag.Stretch.Start)];
        var donor = Donor.Of(series, flags);
        if (donor is not null)
        {
            await site.Store.CacheAsync(site.DonorPath, donor.ToBytes(), cancellation);
        }

        var survey = new Survey(series.Grid.Interval.ToString(), donor?.Signature, flags);
        await site.Store.CacheJsonAsync(site.SurveyPath, survey, cancellation);
    }
}
