using ServerlessForecast.Core.Models.Seasonal;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Imputation.Seasonal;

/// <summary>How busy another site was at each step of this one's grid.</summary>
/// <param name="Tallies">Its counts against its usual shape; zero where it was not observed.</param>
internal sealed record Neighbour(string Site, Tally[] Tallies)
{
    /// <summary>What a site has to offer others, on its own grid.</summary>
    public static Neighbour Of(string site, Baseline baseline) => new(site, baseline.Tallies(baseline.Shape));

    /// <summary>Moves the tallies to a series on whose grid they start at <paramref name="firstStep"/>.</summary>
    public Neighbour AlignedTo(CountSeries series, int firstStep) =>
        new(
            Site,
            [
                .. Enumerable
                    .Range(0, series.Length)
                    .Select(t => t >= firstStep && t - firstStep < Tallies.Length ? Tallies[t - firstStep] : default),
            ]
        );

    /// <summary>
    /// Whether it is out when the series is, as the other direction of one camera would be. It would then explain
    /// the observed counts well and the gaps not at all, and make them look more certain than they are.
    /// </summary>
    public bool FailsWith(CountSeries series)
    {
        double? Absence(bool inGaps) =>
            Enumerable
                .Range(0, series.Length)
                .Where(t => series[t] is null == inGaps)
                .Average(t => (double?)(Tallies[t].Expected == 0 ? 1 : 0));
        return Absence(inGaps: true) - Absence(inGaps: false) > 0.5;
    }
}
