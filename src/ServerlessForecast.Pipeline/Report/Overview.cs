using ServerlessForecast.Pipeline.Report.Sections;
using ServerlessForecast.Pipeline.Runs;

namespace ServerlessForecast.Pipeline.Report;

/// <summary>The table of all sites. A cell's <c>data-sort</c> is the number that report.js sorts it by.</summary>
internal static class Overview
{
    public static Html Row(SiteOutcome site, string link, bool hasSparkline)
    {
        // The latest whole year, or else the part that is longest.
        var years = site.Fill.Years.Where(each => each.Total is not null).ToList();
        var year = years.FindLast(each => each.IsComplete) ?? years.MaxBy(each => each.Steps);
        var share = year?.ShareFilled;
        var (headline, expected) = (site.Headline, site.Headline?.Means.Sum());
        var period = headline is null ? null : $"{headline.Span} from {Wording.Format(headline.Start, "d MMM yyyy")}";
        return Html.Of(
            $"""
            <tr><th><a href="{link}">{site.Site.Site}</a></th>
            <td data-label="Yearly total" data-sort="{year?.Total?.Mean:0.##}">{Figure(
                year?.Total?.Mean,
                year is null ? null : $"{YearSection.Label(year)}: {YearSection.Interval(year)}"
            )}</td>
            <td data-label="Share filled" data-sort="{share:0.####}">{Wording.Percent(share)}</td>
            <td data-label="Forecast" data-sort="{expected:0.##}"><div class="outlook">{(
                hasSparkline && headline is not null ? Sparkline(headline.Means) : null
            )}<div>{Figure(expected is null ? null : Wording.Rough(expected.Value), period)}</div></div></td>
            <td data-label="Model to use" class="text">{headline?.Model ?? Wording.None}<small>{(
                headline?.Mostly is { } member ? $"mostly {member}" : null
            )}</small></td></tr>

            """
        );
    }

    public static Html Table(IReadOnlyList<Html> rows, bool hasSearch) =>
        Html.Of(
            $"""
            {(hasSearch ? Html.Of($"""<p><label>Find a site <input id="find" type="search"></label></p>""") : null)}
            <table id="overview"><thead><tr><th><button>Site</button></th><th><button>Yearly total</button></th><th><button>Share filled</button></th>
            <th><button>Forecast</button></th><th class="text"><button>Model to use</button></th></tr></thead><tbody>{rows}</tbody></table>
            <p class="aside">A total adds the real counts and an estimate for the outages.
            The true total is 90% likely to lie in the range below it.</p>
            """
        );

    private static Html Figure(double? count, string? detail) =>
        count is null
            ? Html.Of($"{Wording.None}")
            : Html.Of($"<strong>{Wording.Count(count)}</strong><small>{detail}</small>");

    private static Html Sparkline(IReadOnlyList<float> means)
    {
        var most = Math.Max(means.Max(), float.Epsilon);
        var points = means.Select((mean, i) => Html.Of($"{i} {40 - (40 * (mean / most)):0} "));
        return Html.Of(
            $"""<svg class="spark" aria-hidden="true" viewBox="0 0 {Math.Max(1, means.Count - 1)} 40" preserveAspectRatio="none"><path class="line expected" d="M{points}"/></svg>"""
        );
    }
}
