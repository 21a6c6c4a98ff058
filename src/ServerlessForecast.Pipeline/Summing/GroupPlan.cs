using ServerlessForecast.Core.Aggregation.Forecasts;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Summing;

/// <param name="Key">Stands for the site's name in a path.</param>
/// <param name="IsDuplicate">Whether other sites of the group hold its counts, so that no sum lacks them.</param>
internal sealed record GroupMember(string Key, MemberRow Row, bool IsDuplicate);

/// <summary>All that <see cref="GroupStep"/> needs to know of one group.</summary>
/// <param name="Zone">The one whose midnights start the totals.</param>
/// <param name="Window">Null if no site has a forecast.</param>
internal sealed record GroupPlan(string Name, IReadOnlyList<GroupMember> Members, string Zone, ForecastWindow? Window)
{
    public string? ForecastNote { get; init; }

    public static string PathOf(GroupRequest group) => $"{group.Folder}/plan.json";
}
