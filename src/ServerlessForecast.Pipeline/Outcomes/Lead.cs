using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Outcomes;

/// <summary>The few figures that a run is asked for first.</summary>
/// <param name="Sites">How many there are, of which a sum may have fewer.</param>
/// <param name="Years">The latest year with a total, after the one before it unless it is whole.</param>
public sealed record Lead(string Title, int Sites, IReadOnlyList<TotalRow> Years, ForecastSummary? Forecast)
{
    /// <summary>A new year is shown once it has this share of the steps of the one before.</summary>
    private const double LeastShare = 0.02;

    /// <summary>That of the whole network, or of a run's only site. Null if there is neither.</summary>
    public static Lead? Of(IEnumerable<GroupOutcome> groups, SiteOutcome? first) =>
        groups.FirstOrDefault(group => group.IsAll) is { } all ? Of(all)
        : first is null ? null
        : new(first.Site.Site, 1, Latest(first.Fill.Years), first.Headline?.Totals);

    internal static Lead Of(GroupOutcome group) =>
        new(
            !group.IsAll ? group.Name
                : group.Sites > 1 ? $"All {Wording.Plural(group.Sites, "site")}"
                : "All sites",
            group.Sites,
            Latest(group.Totals),
            group.Forecast
        );

    private static TotalRow[] Latest(IEnumerable<TotalRow> totals)
    {
        List<TotalRow> years = [.. totals.Where(total => total is { Period: PeriodKind.Year, Total: not null })];
        years = years is [.., var before, var last] && last.Steps < LeastShare * before.Steps ? years[..^1] : years;
        return [.. years.TakeLast(years is [.., { IsComplete: true }] ? 1 : 2)];
    }
}
