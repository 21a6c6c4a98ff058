using System.Globalization;
using ServerlessForecast.Core.Clustering;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>Which sites behave alike, with each cluster's week.</summary>
internal static class ClusterSection
{
    private const int MostNamed = 12;
    private const int MinutesPerDay = 24 * 60;

    /// <param name="links">To each site's part of the report.</param>
    public static Html Of(ClusterOutcome clusters, IReadOnlyDictionary<string, string> links)
    {
        ILookup<int, string> Members(ClusterLevel level) =>
            clusters
                .Rows.Where(row => row.Level == level && row.Membership is not null)
                .OrderByDescending(row => row.Membership!.Value.Weight)
                .ToLookup(row => row.Membership!.Value.Cluster, row => row.Name);

        var (sites, groups) = (Members(ClusterLevel.Site), Members(ClusterLevel.Group));
        if (sites.Sum(cluster => cluster.Count()) < 2)
        {
            return Html.Empty;
        }

        var most = clusters.Weeks.Max(week => week.Shape.Max()!.Value);
        var cards = clusters.Weeks.Select(
            (week, k) =>
                Html.Of(
                    $"""
                    <div class="effect"><p><strong>Cluster {k + 1}</strong>, {Wording.Plural(sites[k].Count(), "site")}:
                    {Names(sites[k], site => Html.Of($"""<a href="{links[site]}">{site}</a>"""))}.</p>{WeekChart(
                        week,
                        k,
                        most
                    )}</div>
                    """
                )
        );
        var alike = groups
            .OrderBy(cluster => cluster.Key)
            .Select(cluster => Html.Of($"<li>{Names(cluster, group => Html.Of($"{group}"))}</li>"));
        return Html.Of(
            $"""
            <section id="clusters"><h2>Sites that behave alike</h2>
            <p>{(
                sites.Count == 1
                    ? "The sites' usual weeks have one shape, as far as their counts can tell."
                    : "Sites are sorted by the shape of their usual week, whatever their size. The most typical come first."
            )}</p>
            <div class="multiples">{cards}</div>
            {(
                groups.Count > 1 ? Html.Of($"<h3>Groups with a similar mix of sites</h3><ol>{alike}</ol>") : null
            )}</section>
            """
        );
    }

    private static Html Names(IEnumerable<string> names, Func<string, Html> show)
    {
        var shown = names.Take(MostNamed).Select((name, i) => Html.Of($"{(i > 0 ? ", " : "")}{show(name)}"));
        return Html.Of(
            $"{shown}{(names.Count() - MostNamed is > 0 and var rest ? $" and {Wording.Count(rest)} more" : null)}"
        );
    }

    private static Html WeekChart(UsualWeek week, int cluster, double most)
    {
        var perDay = MinutesPerDay / week.StepMinutes;
        var days = Enumerable
            .Range(0, 7)
            .Select(day => new Tick(
                (day + 0.5) * perDay,
                CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedDayName((DayOfWeek)((day + 1) % 7))
            ));
        return new Chart(
            new Axis("", 0, week.Shape.Count, [.. days]),
            Axis.OfNumbers("Multiple of the site's average", 0, most)
        )
            .Bars("observed", null, 0, [.. week.Shape.Select(share => share ?? double.NaN)], gap: perDay == 1 ? 0.3 : 0)
            .Render($"The usual week of cluster {cluster + 1}");
    }
}
