using NodaTime;
using ServerlessForecast.Core.Quality;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>A site's counts from all its files, joined.</summary>
/// <param name="Series">Null if the files cannot be joined.</param>
/// <param name="Note">Why they cannot, or where they disagree.</param>
internal sealed record SiteSeries(CountSeries? Series, string? Note)
{
    /// <summary>The dead runs that were turned into outages.</summary>
    public IReadOnlyList<Flag> Masked { get; init; } = [];

    /// <param name="parts">Oldest first. A later count replaces an earlier one; an outage replaces nothing.</param>
    public static async Task<SiteSeries> LoadAsync(
        IStore store,
        IReadOnlyList<SeriesPart> parts,
        CancellationToken cancellation
    )
    {
        // One or two rows do not establish a grid, so such a file joins any grid that it fits.
        string[] intervals = [.. parts.Where(part => part.Rows > 2).Select(part => part.Interval).Distinct()];
        string[] zones = [.. parts.Select(part => part.Timezone).Distinct()];
        if (intervals.Length > 1 || zones.Length > 1)
        {
            return new SiteSeries(
                null,
                intervals.Length > 1
                    ? $"Its files are on different grids ({string.Join(", ", intervals)}). Bring them to one, or give each its own site."
                    : $"Its files were read in different zones ({string.Join(", ", zones)}). Correct the refused file."
            );
        }

        var counts = new Dictionary<Instant, double?>();
        var disagreements = 0;
        foreach (var part in parts)
        {
            var bytes = await store.ReadBytesAsync(part.Path, cancellation);
            if (bytes is null || !part.Path.Contains(StoreLayout.Digest(bytes), StringComparison.Ordinal))
            {
                return new SiteSeries(
                    null,
                    $"{part.Path} is gone or damaged. Unless its file was replaced during this run, upload that again."
                );
            }

            foreach (var (time, count) in await PartFile.DecodeAsync(bytes, cancellation))
            {
                var earlier = counts.GetValueOrDefault(time);
                disagreements += earlier is not null && count is not null && earlier != count ? 1 : 0;
                counts[time] = count ?? earlier;
            }
        }

        var zone = DateTimeZoneProviders.Tzdb[zones[0]];
        var interval = intervals is [var known]
            ? GridInterval.Parse(known)
            : GridInference.Interval(counts.Keys.Select(time => time.InZone(zone).LocalDateTime));
        var note =
            disagreements == 0
                ? null
                : $"Its files disagree at {disagreements} step(s), where the newer file was used.";
        return OnGrid(counts, TimeGrid.From(counts.Keys.Min(), interval, zone), note);
    }

    private static SiteSeries OnGrid(Dictionary<Instant, double?> counts, TimeGrid grid, string? note)
    {
        var last = counts.Keys.Max();
        if (grid.StepAt(last) >= GridInference.MaxSteps)
        {
            return new SiteSeries(
                null,
                $"Its files span more than {GridInference.MaxSteps} steps, up to {last}. Check their years."
            );
        }

        var values = new double?[(grid.StepAt(last) ?? 0) + 1];
        foreach (var (time, count) in counts)
        {
            if (grid.StepAt(time) is not { } step || step >= values.Length)
            {
                return new SiteSeries(
                    null,
                    $"Its rows do not all lie on the {grid.Interval} grid from {grid.InstantAt(0)}. Align its files."
                );
            }

            values[step] = count;
        }

        return new SiteSeries(new CountSeries(grid, values), note);
    }
}
