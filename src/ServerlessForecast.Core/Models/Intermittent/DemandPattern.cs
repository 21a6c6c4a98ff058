using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Models.Intermittent;

/// <summary>The two statistics that place a series in a <see cref="DemandClass"/>.</summary>
/// <param name="Interval">The observed steps for each non-zero count.</param>
/// <param name="SizeVariation">The squared coefficient of variation of the non-zero counts.</param>
public sealed record DemandPattern(double Interval, double SizeVariation)
{
    // From Syntetos, Boylan and Croston (2005).
    private const double IntervalCutoff = 1.32;
    private const double VariationCutoff = 0.49;

    /// <summary>The class, by the limits of Syntetos, Boylan and Croston (2005).</summary>
    public DemandClass Class =>
        (Interval > IntervalCutoff, SizeVariation > VariationCutoff) switch
        {
            (false, false) => DemandClass.Smooth,
            (false, true) => DemandClass.Erratic,
            (true, false) => DemandClass.Intermittent,
            (true, true) => DemandClass.Lumpy,
        };

    /// <summary>Null with fewer than two non-zero counts, whose variation is undefined.</summary>
    public static DemandPattern? Of(CountSeries series) =>
        Demands.Of(series.Observed()) is { Sizes.Length: >= 2 } demands
            ? new DemandPattern((double)demands.Counts.Length / demands.Sizes.Length, demands.SizeVariation)
            : null;
}
