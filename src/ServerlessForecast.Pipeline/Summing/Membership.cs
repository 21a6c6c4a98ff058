using NodaTime;
using ServerlessForecast.Core.Aggregation.Forecasts;
using ServerlessForecast.Core.Series;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Tables;
using ServerlessForecast.Pipeline.Text;

namespace ServerlessForecast.Pipeline.Summing;

/// <summary>Which of a group's sites are in which of its sums, and why the others are not.</summary>
internal sealed class Membership
{
    /// <summary>
    /// Files seldom start and end on the same day, and the rows of those days say how many sites they have.
    /// </summary>
    private const int SlackDays = 7;

    private const int MostNotes = 3;

    private readonly IReadOnlyList<SiteExtent> sites;
    private readonly Dictionary<DateOnly, Stretch> years;
    private readonly Instant newest;

    /// <param name="sites">Those that are added up.</param>
    public Membership(IReadOnlyList<SiteExtent> sites)
    {
        this.sites = sites;
        var spans = sites.Where(site => site.Years.Count > 0).Select(site => site.Dates).DefaultIfEmpty().ToList();
        var dates = new Stretch(spans.Min(span => span.Start), spans.Max(span => span.End));
        years = sites
            .SelectMany(site => site.Years.Keys)
            .Distinct()
            .ToDictionary(start => start, start => dates.Intersect(new(start.DayNumber, start.AddYears(1).DayNumber)));
        newest = sites.Max(site => site.Grid?.InstantAt(0)) ?? default;
        var current = sites.Select(site => site.Forecast).OfType<ForecastWindow>().Where(IsCurrent).ToList();
        Window = current.Count == 0 ? null : ForecastWindow.Common(current);
        Shortest = sites.Select(site => site.Grid?.Interval).MinBy(ShortestTotal);
    }

    /// <summary>That of the group's forecast; null if it has none.</summary>
    public ForecastWindow? Window { get; }

    /// <summary>The commonest things that the sites say of their own forecasts, which then hold for the sum.</summary>
    public string? ForecastNote =>
        Notes.Join([
            .. sites
                .Where(site => WhyNotInForecast(site) is null)
                .Select(site => site.ForecastNote)
                .OfType<string>()
                .CountBy(note => note)
                .OrderByDescending(note => note.Value)
                .Take(MostNotes)
                .Select(note => $"At {Wording.Plural(note.Value, "site")}: {note.Key}"),
        ]);

    /// <summary>The zone that most of the sites have.</summary>
    public string Zone => sites.CountBy(site => site.Grid?.Zone.Id ?? "UTC").MaxBy(zone => zone.Value).Key;

    private GridInterval? Shortest { get; }

    /// <returns>Null if the totals have all of it.</returns>
    public string? WhyNotInTotals(SiteExtent site)
    {
        var lacking = years.Sum(year =>
            !site.Years.TryGetValue(year.Key, out var isComplete) ? year.Value.Length
            : isComplete ? 0
            : year.Value.Length - year.Value.Intersect(site.Dates).Length
        );
        string Date(int number) => Wording.Format(DateOnly.FromDayNumber(number), "d MMM yyyy");
        return site.Years.Count == 0
            ? "It has no total."
            : Notes.Join(
                lacking > SlackDays
                    ? $"Its rows run from {Date(site.Dates.Start)} to {Date(site.Dates.End - 1)}, and the totals lack it for {Wording.Plural(lacking, "day")}."
                    : null,
                site.Grid?.Interval is { } own && ShortestTotal(own) > ShortestTotal(Shortest)
                    ? $"Its steps of {own} are too long for the totals of {(Shortest!.HasWeeklySeason ? "days" : "months")}."
                    : null
            );
    }

    /// <returns>Null if it is in.</returns>
    public string? WhyNotInForecast(SiteExtent site) =>
        site.Forecast switch
        {
            null => "It has no forecast.",
            var own when Window is not null && own.StepsOf(Window) is not null => null,
            var own when Window is not null && own.Grid.Interval != Window.Grid.Interval =>
                $"The forecast has steps of {Window.Grid.Interval} and leaves it out, since its own are of {own.Grid.Interval}.",
            var own =>
                $"The forecast leaves it out, since its own is for other times, from {Wording.Time(own.Grid, 0)}.",
        };

    /// <summary>0 for days, 1 for months and 2 for years.</summary>
    private static int ShortestTotal(GridInterval? interval) =>
        interval switch
        {
            { HasWeeklySeason: true } => 0,
            { Months: <= 1 } => 1,
            _ => 2,
        };

    private bool IsCurrent(ForecastWindow window) => !Staleness.IsBehind(window.Grid, newest);
}
