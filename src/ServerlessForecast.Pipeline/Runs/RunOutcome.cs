using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>The gist of a whole run.</summary>
public sealed record RunOutcome(Manifest Manifest, IReadOnlyList<SiteOutcome> Sites)
{
    /// <summary>The whole network comes first. With one site and no groups, there are none.</summary>
    public IReadOnlyList<GroupOutcome> Groups { get; init; } = [];
}
