using ServerlessForecast.Pipeline.Runs;
using static System.FormattableString;

namespace ServerlessForecast.Cli.Display;

/// <summary>A short view of the totals table.</summary>
internal static class YearlyTotals
{
    private const int MostRows = 16;

    public static void Print(Terminal terminal, IReadOnlyList<SiteOutcome> sites)
    {
        if (sites.SelectMany(site => site.Fill.Years).ToList() is not { Count: > 0 and <= MostRows } years)
        {
            return;
        }

        terminal.Output.WriteLine("Yearly totals, with the outages filled:");
        terminal.Print([
            ["site", "year from", "total", "90% interval", "share filled"],
            .. years.Select(year =>
                new[]
                {
                    year.Site,
                    Invariant(
                        $"{year.LocalDate:yyyy-MM}{(year.IsComplete ? "" : " (part)")}{(year.HasUnwatchedTime ? " (watched times)" : "")}"
                    ),
                    year.Total is null ? "none" : Invariant($"{year.Total?.Mean:0}"),
                    year.Total is { } total && !year.IsExact ? Invariant($"{total.Q05:0} to {total.Q95:0}") : "-",
                    Invariant($"{year.ShareFilled:0.0%}"),
                }
            ),
        ]);
    }
}
