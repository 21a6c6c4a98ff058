using NodaTime;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>A site's counts from all its files, joined.</summary>
/// <param name="Finest">On the finest grid that they have, to fill from. Null if the files cannot be joined.</param>
/// <param name="Series">On the grid of the results, to forecast from. It is null likewise.</param>
/// <param name="Remark">Why they cannot be joined, or what was done that is not in doubt.</param>
internal sealed record SiteSeries(CountSeries? Finest, CountSeries? Series, string? Remark)
{
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    /// <summary>The dead runs that were turned into outages.</summary>
    public IReadOnlyList<Flag> Masked { get; init; } = [];

    /// <summary>For the <c>sites</c> table.</summary>
    public string? Note => Notes.Join([.. Doubts.Select(doubt => doubt.Detail), Remark]);

    public static SiteSeries Failed(string reason) => new(null, null, reason);

    /// <param name="parts">Oldest first.</param>
    /// <param name="wanted">The interval to sum to, if the user has set one.</param>
    public static async Task<SiteSeries> LoadAsync(
        IStore store,
        IReadOnlyList<SeriesPart> parts,
        GridInterval? wanted,
        CancellationToken cancellation
    )
    {
        string[] zones = [.. parts.Select(part => part.Timezone).Distinct()];
        if (zones.Length > 1)
        {
            return Failed(
                $"Its files were read in different zones ({string.Join(", ", zones)}). Give them one, and correct any that was refused."
            );
        }

        var files = new List<SiteReadings>();

        // A site that gets a file a day has hundreds, so they are fetched several at a time.
        var stored = parts.ReadEachAsync(
            async part =>
                (
                    part,
                    await store.ReadBytesAsync(part.Path, cancellation)
                        ?? await store.ReadBytesAsync(StoreLayout.Retired(part.Path), cancellation)
                ),
            cancellation
        );
        await foreach (var (part, bytes) in stored)
        {
            if (bytes is null || !part.Path.Contains(StoreLayout.Digest(bytes), StringComparison.Ordinal))
            {
                return Failed($"{part.Path} is gone or damaged. Delete series/, and run again.");
            }

            files.Add(
                new SiteReadings(
                    part.Site,
                    GridInterval.Parse(part.Interval),
                    await PartFile.DecodeAsync(bytes, cancellation)
                )
                {
                    IsCumulative = part.IsCumulative,
                    AbsentIsZero = part.AbsentIsZero,
                }
            );
        }

        return SeriesJoin.Of(
            files,
            zones[0] == DateTimeZone.Utc.Id ? DateTimeZone.Utc : DateTimeZoneProviders.Tzdb[zones[0]],
            wanted
        );
    }
}
