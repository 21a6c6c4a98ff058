using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Outcomes;

/// <summary>The gist of a site's results, small enough to hold for every site.</summary>
public sealed record SiteOutcome(SiteRow Site, IReadOnlyList<AccuracyRow> Accuracy)
{
    /// <summary>Null if no model gave a forecast.</summary>
    public Headline? Headline { get; init; }

    /// <summary>Those that joining its files raised.</summary>
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    public FillOutcome Fill { get; init; } = FillOutcome.None;
}
