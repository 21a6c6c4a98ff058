using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Report.Markup;

namespace ServerlessForecast.Pipeline.Report;

/// <summary>What someone should look into.</summary>
internal static class AttentionSection
{
    /// <summary>Of each kind, so that many of one do not hide another.</summary>
    private const int MostShown = 2;

    /// <param name="links">The address of each site's section.</param>
    public static Html Of(IReadOnlyList<Doubt> doubts, IReadOnlyDictionary<string, string> links)
    {
        Html Item(Doubt doubt)
        {
            var site =
                doubt.Site is null ? null
                : links.TryGetValue(doubt.Site, out var link) ? Html.Of($"""<a href="{link}">{doubt.Site}</a>: """)
                : Html.Of($"{doubt.Site}: ");
            var file = doubt is { File: { } name, Kind: not DoubtKind.RefusedFile } ? $"{name}: " : null;
            return Html.Of(
                $"""<li><strong>{Title(doubt.Kind)}</strong> {file}{site}{doubt.Detail} <span class="aside">{doubt.Remedy}</span></li>"""
            );
        }

        var kinds = doubts.GroupBy(doubt => doubt.Kind, (_, same) => Folded([.. same.Select(Item)]));
        return doubts.Count > 0
            ? Html.Of($"""<section id="attention"><h2>Needs attention</h2>{kinds}</section>""")
            : Html.Of(
                $"""<p id="attention" class="calm">Nothing needs attention: every file was read, and no count or total is in doubt.</p>"""
            );
    }

    private static string Title(DoubtKind kind) =>
        kind switch
        {
            DoubtKind.RefusedFile => "Refused file.",
            DoubtKind.NoResult => "No full result.",
            DoubtKind.FailedModel => "Failed model.",
            DoubtKind.ImplausibleForecast => "Implausible forecast.",
            DoubtKind.ReplacedCounts => "Counts replaced.",
            DoubtKind.RunningTotal => "Running total?",
            DoubtKind.BlanksWithoutZeros => "Blanks for zeros?",
            DoubtKind.StrayDate => "Stray date.",
            DoubtKind.DeadCounter => "Dead counter?",
            DoubtKind.NoTotal => "No total.",
            DoubtKind.FewEvents => "Few events.",
            DoubtKind.MostlyFilled => "Mostly filled.",
            DoubtKind.UnseenTimes => "Never seen.",
            DoubtKind.UnseenWeather => "Weather never counted in.",
            DoubtKind.Unwatched => "Unwatched.",
            DoubtKind.AssumedClosure => "Closed?",
            DoubtKind.CountsWhileClosed => "Counts while closed.",
            DoubtKind.StaleSite => "Stale site.",
            DoubtKind.LeftOut => "Not in every sum.",
            DoubtKind.UnsettledLevel => "New level?",
            DoubtKind.BetterModel => "Better model.",
            DoubtKind.StuckValue => "Stuck counter?",
            DoubtKind.LevelShift => "Change of level.",
            DoubtKind.Spike => "Spike.",
            _ => "Check.",
        };

    private static Html Folded(List<Html> items)
    {
        var (shown, rest) = (items.Take(MostShown).ToList(), items.Skip(MostShown).ToList());
        var more = Html.Of($"<details><summary>{rest.Count:N0} more like these</summary><ul>{rest}</ul></details>");
        return Html.Of($"<ul>{shown}</ul>{(rest.Count == 0 ? null : more)}");
    }
}
