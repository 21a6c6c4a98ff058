using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Report;

/// <summary>A row of the overview, cut around the change, which is shown only if some site has one.</summary>
internal sealed record OverviewRow(Html Before, Html Change, Html After, bool HasChange);

/// <summary>
/// The table of all sites, under their groups. A cell's <c>data-sort</c> is the number that report.js sorts it by.
/// </summary>
internal static class Overview
{
    private const double NearlyWhole = 0.9;

    public static OverviewRow Row(SiteOutcome site, string link, bool hasSparkline)
    {
        var headline = site.Headline;
        var model = Html.Of(
            $"""<td data-label="Model to use" class="text">{headline?.Model ?? Wording.None}<small>{(headline?.Mostly is { } member ? $"mostly {member}" : null)}</small></td>"""
        );
        return Row(
            Html.Of($"""<tr><th><a href="{link}">{site.Site.Site}</a></th>"""),
            new Lead(site.Site.Site, 1, site.Fill.Years, headline?.Totals),
            hasSparkline && headline is not null ? Sparkline(headline.Means) : null,
            model
        );
    }

    public static OverviewRow Row(GroupOutcome group, int depth, string link) =>
        Row(
            Html.Of(
                $"""<tr class="group" style="--depth:{depth}"><th><a href="{link}">{group.Name}</a><small>{Wording.Plural(group.Sites, "site")}</small></th>"""
            ),
            new Lead(
                group.Name,
                group.Sites,
                [.. group.Totals.Where(total => total.Period == PeriodKind.Year)],
                group.Forecast
            ),
            null,
            Html.Of($"<td></td>")
        );

    /// <param name="groups">Each with the row that heads it, if any, and its sites' rows.</param>
    public static Html Table(IReadOnlyList<(OverviewRow? Head, OverviewRow[] Sites)> groups, bool hasSearch)
    {
        var hasChange = groups.SelectMany(group => group.Sites).Any(row => row.HasChange);
        Html Markup(OverviewRow row) => Html.Of($"{row.Before}{(hasChange ? row.Change : null)}{row.After}");
        var others =
            groups.Count > 1
                ? Html.Of($"""<tr class="group"><th colspan="{(hasChange ? 6 : 5)}">In no group</th></tr>""")
                : null;
        var bodies = groups.Select(group =>
            Html.Of($"<tbody>{(group.Head is { } head ? Markup(head) : others)}{group.Sites.Select(Markup)}</tbody>")
        );
        return Html.Of(
            $"""
            {(hasSearch ? Html.Of($"""<p><label>Find a site <input id="find" type="search"></label></p>""") : null)}
            <table id="overview"><thead><tr><th><button>Site</button></th><th><button>Yearly total</button></th>
            {(hasChange ? Html.Of($"<th><button>Change</button></th>") : null)}<th><button>Share filled</button></th>
            <th><button>Forecast</button></th><th class="text"><button>Model to use</button></th></tr></thead>{bodies}</table>
            <p class="aside">A total adds the real counts and an estimate for the outages.
            The truth is 90% likely to lie in the range below each figure.</p>
            """
        );
    }

    private static OverviewRow Row(Html head, Lead figures, Html? sparkline, Html model)
    {
        // The latest whole year, or else the latest that is about as long as any.
        var years = figures.Years.Where(each => each.Total is not null).ToList();
        var year = years.FindLast(each =>
            each.IsComplete || each.Steps >= NearlyWhole * years.Max(other => other.Steps)
        );
        var (change, forecast) = (year?.Change, figures.Forecast);
        var total = year is null
            ? null
            : Figure(
                SumWording.Total(year),
                $"{SumWording.Label(year)}: {SumWording.Range(year)}",
                SumWording.Fewer(year.Sites, figures.Sites)
            );
        var changed = change is null
            ? null
            : Figure(SumWording.Total(change), SumWording.Range(change), change.IsWhole ? null : "like for like");
        var expected = forecast is null
            ? null
            : Figure(
                SumWording.Total(forecast.Whole),
                SumWording.Range(forecast.Whole),
                forecast.Period,
                SumWording.Fewer(forecast.Whole.Sites, figures.Sites)
            );
        return new OverviewRow(
            Html.Of($"{head}{Cell("Yearly total", year?.Total?.Mean, total)}"),
            Cell("Change", change?.Share.Mean, changed),
            Html.Join(
                Cell("Share filled", year?.ShareFilled, Html.Of($"{Wording.Percent(year?.ShareFilled)}")),
                Cell(
                    "Forecast",
                    forecast?.Whole.Distribution.Mean,
                    expected is null
                        ? null
                        : Html.Of($"""<div class="forecast">{sparkline}<div>{expected}</div></div>""")
                ),
                Html.Of($"{model}</tr>\n")
            ),
            change is not null
        );
    }

    private static Html Cell(string label, double? sort, Html? content) =>
        Html.Of($"""<td data-label="{label}" data-sort="{sort:0.####}">{content ?? Html.Of($"{Wording.None}")}</td>""");

    private static Html Figure(string figure, params string?[] details) =>
        Html.Of(
            $"<strong>{figure}</strong>{details.OfType<string>().Select(detail => Html.Of($"<small>{detail}</small>"))}"
        );

    private static Html Sparkline(IReadOnlyList<float> means)
    {
        var most = Math.Max(means.Max(), float.Epsilon);
        var points = means.Select((mean, i) => Html.Of($"{i} {40 - (40 * (mean / most)):0} "));
        return Html.Of(
            $"""<svg class="spark" aria-hidden="true" viewBox="0 0 {Math.Max(1, means.Count - 1)} 40" preserveAspectRatio="none"><path class="line expected" d="M{points}"/></svg>"""
        );
    }
}
