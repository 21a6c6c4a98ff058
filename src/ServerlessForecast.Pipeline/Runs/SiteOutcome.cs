using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Runs;

public sealed record SiteOutcome(SiteRow Site, IReadOnlyList<AccuracyRow> Accuracy)
{
    public IReadOnlyList<TotalRow> Years { get; init; } = [];

    /// <summary>The number of suspect stretches.</summary>
    public int Flags { get; init; }
}
