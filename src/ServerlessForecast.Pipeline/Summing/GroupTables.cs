using NodaTime;
using ServerlessForecast.Core.Aggregation.Forecasts;
using ServerlessForecast.Core.Aggregation.Totals;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Summing;

/// <summary>Turns a group's sums into rows.</summary>
internal sealed class GroupTables(GroupPlan plan)
{
    /// <summary>Without those whose counts others hold.</summary>
    public int Sites { get; } = plan.Members.Count(member => !member.IsDuplicate);

    public TotalRow[] Totals(GroupTotals totals)
    {
        // A site with no totals at all was never added, and yet the sum lacks it.
        var hasAll = plan.Members.All(member => member.IsDuplicate || member.Row.InTotals);
        return
        [
            .. from each in totals.Totals()
            let total = each.Sum with
            {
                IsComplete = each.Sum.IsComplete && hasAll,
                Change = each.Sum.Change is { } change ? change with { IsWhole = change.IsWhole && hasAll } : null,
            }
            let row = TotalRow.Of(
                plan.Name,
                total,
                DateTimeZoneProviders.Tzdb[plan.Zone],
                Note(each with { Sum = total })
            )
            select row with
            {
                Sites = each.Sites,
                Change = row.Change is null ? null : row.Change with { Sites = each.ComparedSites },
            },
        ];
    }

    public ForecastTotalRow[] Forecasts(GroupForecast? forecast) =>
        [
            .. from total in forecast?.Totals() ?? []
            select ForecastTotalRow.Of(
                plan.Name,
                forecast!.Window,
                total,
                Notes.Join(Fewer(forecast.Sites), plan.ForecastNote)
            ) with
            {
                Sites = forecast.Sites,
            },
        ];

    private string? Fewer(int sites) => sites < Sites ? $"It has {sites} of the group's {Sites} sites." : null;

    private string? Note(GroupTotal total) =>
        Notes.Join(
            Fewer(total.Sites)
                ?? (
                    total.Sum.IsComplete
                        ? null
                        : $"Some sites' rows span only part of this {$"{total.Sum.Period}".ToLowerInvariant()}."
                ),
            total.Sum.HasUnwatchedTime ? "It leaves out the times that a site does not watch." : null,
            total.Sum.Change is { IsWhole: false }
                ? $"The change compares {Wording.Plural(total.ComparedSites, "site")}, each over the dates that it has in both years."
                : null
        );
}
