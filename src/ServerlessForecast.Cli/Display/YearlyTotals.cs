using ServerlessForecast.Core.Imputation;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Runs;
using ServerlessForecast.Pipeline.Tables;
using static System.FormattableString;

namespace ServerlessForecast.Cli.Display;

/// <summary>A short view of the totals table.</summary>
internal static class YearlyTotals
{
    private const int MostRows = 16;

    /// <summary>Those of the named groups and of the sites, each if they are few.</summary>
    public static void Print(Terminal terminal, RunOutcome run)
    {
        var named = run.Groups.Where(group => !group.IsAll).SelectMany(group => group.Totals);
        Print(terminal, "group", "by group", [.. named.Where(total => total.Period == PeriodKind.Year)]);
        Print(terminal, "site", "with the outages filled", [.. run.Sites.SelectMany(site => site.Fill.Years)]);
    }

    private static void Print(Terminal terminal, string heading, string title, List<TotalRow> years)
    {
        if (years.Count is 0 or > MostRows)
        {
            return;
        }

        string[] Line(TotalRow year) =>
            [
                year.Name,
                Invariant(
                    $"{year.LocalDate:yyyy-MM}{(year.IsComplete ? "" : " (part)")}{(year.HasUnwatchedTime ? " (watched times)" : "")}"
                ),
                year.Total is null ? "none" : Invariant($"{year.Total?.Mean:0}"),
                year.Total is { } total && !year.IsExact ? Invariant($"{total.Q05:0} to {total.Q95:0}") : "-",
                Invariant($"{year.ShareFilled:0.0%}"),
                year.Change is { } change ? SumWording.Total(change) : "-",
                year.Change is { } same ? SumWording.Range(same) : "-",
            ];
        string[] headings = [heading, "year from", "total", "90% interval", "share filled", "change", "90% interval"];
        var columns = years.Exists(year => year.Change is not null) ? headings.Length : headings.Length - 2;
        terminal.Output.WriteLine($"Yearly totals, {title}:");
        terminal.Print([.. years.Select(Line).Prepend(headings).Select(line => line[..columns])]);
    }
}
