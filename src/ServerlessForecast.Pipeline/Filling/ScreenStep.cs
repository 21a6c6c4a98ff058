using ServerlessForecast.Core.Clustering;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>
/// Fits what is usual at a site, flags what is not, and stores how busy it was for other sites to use.
/// </summary>
public static class ScreenStep
{
    public static async Task RunAsync(SiteWork site, CancellationToken cancellation)
    {
        if (!await IsDoneAsync(site, cancellation))
        {
            await MakeAsync(site, cancellation);
        }
    }

    /// <summary>Files in <c>work/</c> expire one by one, so a screening can outlive its donor.</summary>
    internal static async Task<bool> IsDoneAsync(SiteWork site, CancellationToken cancellation) =>
        await site.Store.ReadCachedAsync<ScreenedSite>(site.ScreenedPath, cancellation) is { } screened
        && (
            screened.Donor is not var (whole, tested)
            || (
                await site.Store.ReadCachedAsync(whole, cancellation) is not null
                && await site.Store.ReadCachedAsync(tested, cancellation) is not null
            )
        );

    private static async Task MakeAsync(SiteWork site, CancellationToken cancellation)
    {
        if (await site.LoadAsync() is not { Finest: { } finest, Series: { } series } loaded)
        {
            return;
        }

        Flag[] flags = [.. loaded.Masked.Concat(Screening.Of(finest)).OrderBy(flag => flag.Stretch.Start)];
        var screened = new ScreenedSite(finest.Grid.Interval.ToString(), flags)
        {
            Week = UsualWeek.Of(series) ?? UsualWeek.Of(finest),
        };
        if (Donor.Of(finest, flags) is { } whole)
        {
            await site.Store.CacheAsync(site.DonorPath, whole.ToBytes(), cancellation);
            var tested = TestedCounts.Of(site, finest, series);
            var path = site.TestedPath("donor", "bin", tested.Key);
            var donor = await KeptAsync(
                site.Store,
                path,
                () => tested.Series == finest ? whole : Donor.Of(tested.Series),
                cancellation
            );
            screened = donor is null
                ? screened
                : screened with
                {
                    Signature = donor.Signature,
                    Donor = new DonorFiles(site.DonorPath, path),
                };
        }

        await site.Store.CacheJsonAsync(site.ScreenedPath, screened, cancellation);
    }

    private static async Task<Donor?> KeptAsync(
        IStore store,
        string path,
        Func<Donor?> make,
        CancellationToken cancellation
    )
    {
        if (await store.ReadCachedAsync(path, cancellation) is { } kept)
        {
            return Donor.FromBytes(kept);
        }

        var donor = make();
        await (donor is null ? Task.CompletedTask : store.CacheAsync(path, donor.ToBytes(), cancellation));
        return donor;
    }
}
