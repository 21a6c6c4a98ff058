using System.Runtime.InteropServices;
using NodaTime;
using ServerlessForecast.Core.Imputation.Seasonal;
using ServerlessForecast.Core.Models.Seasonal;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Pipeline.Filling;

/// <summary>How busy a site was at each of its steps, stored for other sites to fill their gaps by.</summary>
/// <param name="Start">Its first step, in seconds of Unix time.</param>
internal sealed record SiteActivity(string Site, long Start, byte[] Tallies)
{
    public static SiteActivity Of(Neighbour own, TimeGrid grid) =>
        new(own.Site, grid.InstantAt(0).ToUnixTimeSeconds(), MemoryMarshal.AsBytes(own.Tallies.AsSpan()).ToArray());

    /// <summary>Null if its steps do not start when those of the series do.</summary>
    public Neighbour? AlignedTo(CountSeries series) =>
        series.Grid.StepAt(Instant.FromUnixTimeSeconds(Start)) is { } first
            ? new Neighbour(Site, MemoryMarshal.Cast<byte, Tally>(Tallies).ToArray()).AlignedTo(series, first)
            : null;
}
