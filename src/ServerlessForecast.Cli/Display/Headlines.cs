using ServerlessForecast.Pipeline.Outcomes;

namespace ServerlessForecast.Cli.Display;

/// <summary>The year's total, its change and the coming week, for the whole network.</summary>
internal static class Headlines
{
    public static void Print(Terminal terminal, Lead? lead)
    {
        if (lead is null or { Years: [], Forecast: null })
        {
            return;
        }

        static string Qualified(string label, string? scope) => scope is null ? label : $"{label}, {scope}";
        List<string[]> rows =
        [
            [lead.Title, "estimate", "90% interval"],
        ];
        foreach (var year in lead.Years)
        {
            var label = Qualified($"Total for {SumWording.Label(year)}", SumWording.Fewer(year.Sites, lead.Sites));
            rows.Add([label, SumWording.Total(year), SumWording.Range(year)]);
            if (year.Change is { } change)
            {
                rows.Add([
                    Qualified("  on the year before", SumWording.Scope(change, lead.Sites)),
                    SumWording.Total(change),
                    SumWording.Range(change),
                ]);
            }
        }

        if (lead.Forecast is { Whole: var whole } forecast)
        {
            var label = Qualified($"The {forecast.Period}", SumWording.Fewer(whole.Sites, lead.Sites));
            rows.Add([label, SumWording.Total(whole), SumWording.Range(whole)]);
            rows.AddRange(
                forecast.Days.Select(day =>
                    new[] { $"  {SumWording.Label(day)}", SumWording.Total(day), SumWording.Range(day) }
                )
            );
        }

        terminal.Output.WriteLine();
        terminal.Print(rows);
    }
}
