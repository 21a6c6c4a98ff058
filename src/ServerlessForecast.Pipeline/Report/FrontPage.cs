using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Report.Sections;
using ServerlessForecast.Pipeline.Text;
using ServerlessForecast.Pipeline.Work;

namespace ServerlessForecast.Pipeline.Report;

/// <summary>
/// Collects the body of <c>report.html</c>: the lead, the doubts, the overview, the clusters and any details.
/// </summary>
internal sealed class FrontPage(string runId, RunDoubts doubts, bool isOneFile)
{
    /// <summary>So many rows and the doubts share a screen. Above a longer table, the doubts must come first.</summary>
    private const int FewSites = 4;

    private const int FewGroups = 40;

    private readonly List<OverviewRow> sites = [];
    private readonly List<(Group Group, OverviewRow Row, string Link)> groups = [];
    private readonly List<Html> articles = [];
    private readonly Dictionary<string, string> links = [];
    private (Lead Figures, string Link)? lead;

    /// <summary>Groups are added before sites.</summary>
    public void Add(Group group, GroupOutcome outcome, string link, Html details)
    {
        doubts.Add(outcome);
        groups.Add((group, Overview.Row(outcome, group.Depth, link), link));
        articles.Add(details);
        lead ??= Lead.Of([outcome], null) is { } figures ? (figures, link) : null;
    }

    public void Add(SiteOutcome site, string link, Html details)
    {
        doubts.Add(site);
        sites.Add(Overview.Row(site, link, hasSparkline: isOneFile));
        articles.Add(details);
        links[site.Site.Site] = link;
        lead ??= (Lead.Of([], site)!, link);
    }

    public Html Render(ClusterOutcome clusters)
    {
        var (table, warnings) = (
            Overview.Table(Listing(), hasSearch: !isOneFile),
            AttentionSection.Of(doubts.All(), links)
        );
        var first = lead is var (figures, link)
            ? Html.Of(
                $"""<section id="lead"><h2><a href="{link}">{figures.Title}</a></h2>{LeadSection.Of(figures)}{Contents()}</section>"""
            )
            : null;
        return Html.Of(
            $"""
            <header><h1>Counts and forecasts</h1><p>{Summary()}</p></header>{first}
            {(
                sites.Count <= FewSites && groups.Count <= 1 ? Html.Join(table, warnings) : Html.Join(warnings, table)
            )}{ClusterSection.Of(clusters, links)}{articles}
            """
        );
    }

    /// <summary>In a long table, the groups' own rows lie far apart.</summary>
    private Html Contents()
    {
        var named = groups.FindAll(each => each.Group.Name != Group.All);
        var items = named.Select(
            (each, i) => Html.Of($"""{(i > 0 ? " · " : "")}<a href="{each.Link}">{each.Group.Name}</a>""")
        );
        return !isOneFile && named.Count is > 0 and <= FewGroups ? Html.Of($"<p>By group: {items}</p>") : Html.Empty;
    }

    /// <summary>The named groups, and then the sites that are in none.</summary>
    private List<(OverviewRow?, OverviewRow[])> Listing()
    {
        OverviewRow[] RowsOf(IEnumerable<int> positions) => [.. positions.Select(site => sites[site])];
        var named = groups.FindAll(each => each.Group.Name != Group.All);
        var rest = RowsOf(Enumerable.Range(0, sites.Count).Except(named.SelectMany(each => each.Group.Listed)));
        var listing = named.ConvertAll(each => ((OverviewRow?)each.Row, RowsOf(each.Group.Listed)));
        return rest.Length > 0 || named.Count == 0 ? [.. listing, (null, rest)] : listing;
    }

    private string Summary() =>
        $"{Wording.Plural(sites.Count, "site")}{(doubts.Newest is { } newest ? $", with counts up to {Wording.Date(newest)}" : "")}. "
        + $"Each forecast starts where its site's record ends. Made on {Wording.Format(RunId.StartOf(runId), "d MMM yyyy 'at' HH:mm")} UTC.";
}
