using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Report.Sections;

namespace ServerlessForecast.Pipeline.Report;

/// <summary>A group's part of the report.</summary>
internal static class GroupSections
{
    private const int MostNamed = 12;

    /// <param name="hasLead">False where the page has shown that already.</param>
    public static Html Of(GroupOutcome group, string key, bool hasLead)
    {
        var (lead, noted) = (Lead.Of(group), group.Duplicates.Concat(group.Lacking).ToList());
        var items = noted.Take(MostNamed).Select(member => Html.Of($"<li>{member.Site}: {member.Note}</li>"));
        var rest = noted.Count > MostNamed ? $" The table group_members has all {noted.Count}." : null;
        return Html.Of(
            $"""
            <article id="{key}" class="group"><h2>{lead.Title}</h2>{(hasLead ? LeadSection.Of(lead) : null)}
            <section><h3>Yearly totals</h3>{TotalsSection.Table(group.Totals, group.Sites)}
            {(
                noted.Count == 0 ? null : Html.Of($"<p>Some sites are not in every sum.{rest}</p><ul>{items}</ul>")
            )}</section>
            {TotalsSection.Trend(group.Totals)}</article>
            """
        );
    }
}
