using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Outcomes;

/// <summary>The gist of a group's results.</summary>
/// <param name="Sites">How many it has, without those whose counts others hold.</param>
/// <param name="Totals">Its months and years.</param>
/// <param name="Forecast">Null if no site has one.</param>
public sealed record GroupOutcome(string Name, int Sites, IReadOnlyList<TotalRow> Totals, ForecastSummary? Forecast)
{
    /// <summary>Whether it is the whole network.</summary>
    public bool IsAll => Name == Group.All;

    /// <summary>The sites that some of its sums lack.</summary>
    public IReadOnlyList<MemberRow> Lacking { get; init; } = [];

    /// <summary>The sites whose counts others of the group hold.</summary>
    public IReadOnlyList<MemberRow> Duplicates { get; init; } = [];

    /// <summary>Why it has no sums, if they failed.</summary>
    public string? Failure { get; init; }
}
