using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Report.Markup;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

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
                SumWording.Range(whole),
                SumWording.Fewer(whole.Sites, lead.Sites)
            )
            : null;
        return Html.Of($"""<div class="lead"><div class="cards">{years}{forecast}</div>{days}</div>""");
    }

    private static Html Total(TotalRow year, int sites) =>
        Card(
            $"Total for {SumWording.Label(year)}",
            SumWording.Total(year),
            year.IsExact ? null : SumWording.Range(year),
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
                change.Share.StandardError == 0 ? null : SumWording.Range(change),
                change.Share is { Q05: < 0, Q95: > 0 } ? "The outages could account for it" : null,
                SumWording.Scope(change, sites)
            )
            : Html.Empty;

    /// <param name="range">Null for a figure that is exact.</param>
    private static Html Card(string title, string figure, string? range, params string?[] details)
    {
        var doubt = range is null ? Html.Of($"Exact") : Html.Of($"90% likely <span>{range}</span>");
        var rest = details.Select(detail => Html.Of($"<small>{detail}</small>"));
        return Html.Of($"<p>{title}<strong>{figure}</strong><small>{doubt}</small>{rest}</p>");
    }
}
