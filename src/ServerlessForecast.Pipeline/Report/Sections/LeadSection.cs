using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Pipeline.Report.Sections;

/// <summary>The year's total, its change and the coming week, each with its range.</summary>
internal static class LeadSection
{
    public static Html Of(Lead lead)
    {
        var years = lead.Years.Select(year => Html.Join(Total(year, lead.Sites), ChangeOf(year, lead.Sites)));
        var days = lead.Forecast is null ? null : DayTable.Of(lead.Forecast, lead.Sites);
        var forecast = lead.Forecast is { Whole: var whole, Days: [] } summary
            ? Card(
                $"Expected in the {summary.Period}",
                SumWording.Total(whole),
                $"90% likely {SumWording.Range(whole)}",
                SumWording.Fewer(whole.Sites, lead.Sites)
            )
            : null;
        return Html.Of($"""<div class="lead"><div class="cards">{years}{forecast}</div>{days}</div>""");
    }

    private static Html Total(TotalRow year, int sites) =>
        Card(
            $"Total for {SumWording.Label(year)}",
            SumWording.Total(year),
            year.IsExact ? "Exact" : $"90% likely {SumWording.Range(year)}",
            string.Join(
                "; ",
                new[]
                {
                    SumWording.Fewer(year.Sites, sites),
                    year.IsExact ? null : $"{Wording.Percent(year.ShareFilled)} filled",
                }.OfType<string>()
            )
        );

    private static Html ChangeOf(TotalRow year, int sites) =>
        year.Change is { } change
            ? Card(
                $"Change from {Wording.Year(year.LocalDate.AddYears(-1))}",
                SumWording.Total(change),
                change.Share.StandardError == 0 ? "Exact" : $"90% likely {SumWording.Range(change)}",
                change.Share is { Q05: < 0, Q95: > 0 } ? "The outages could account for it" : null,
                SumWording.Scope(change, sites)
            )
            : Html.Empty;

    private static Html Card(string title, string figure, params string?[] details) =>
        Html.Of(
            $"""<p>{title}<strong>{figure}</strong>{details.Select(detail => Html.Of($"<small>{detail}</small>"))}</p>"""
        );
}
