using System.Globalization;
using ServerlessForecast.Core.Evaluation;
using ServerlessForecast.Pipeline.Outcomes;
using ServerlessForecast.Pipeline.Tables;

namespace ServerlessForecast.Cli.Display;

/// <summary>A short view of the accuracy table.</summary>
internal static class Ranking
{
    private const int MostSites = 12;

    public static void Print(Terminal terminal, IReadOnlyList<SiteOutcome> outcomes)
    {
        // A horizon is a number of steps, so only sites on one grid can share a table.
        foreach (var grid in outcomes.GroupBy(outcome => outcome.Site.Interval))
        {
            var scored = grid.SelectMany(outcome => outcome.Accuracy)
                .Where(row => row.Score is not null)
                .ToLookup(row => row.Sample);
            List<AccuracyRow> forecasts = [.. scored[Sample.Test]];
            if (forecasts.Count == 0)
            {
                continue;
            }

            var sites = forecasts.DistinctBy(row => row.Site).Count();
            terminal.Output.WriteLine(
                $"Ranked probability score by horizon in steps of {grid.Key}, mean of {sites} site(s); lower is better:"
            );
            terminal.Print(MeanScores(forecasts));
            if (scored.Contains(Sample.TestOneStep))
            {
                terminal.Output.WriteLine(
                    "The same when fed each test value in turn (test-one-step); these are not forecasts:"
                );
                terminal.Print(MeanScores([.. scored[Sample.TestOneStep]]));
            }

            if (sites <= MostSites)
            {
                terminal.Output.WriteLine(
                    "Best at each site, with its gain over seasonal-mean and the standard error of that:"
                );
                terminal.Print(
                    ByHorizon("site", forecasts, row => row.Site, rows => Describe(rows.MinBy(row => row.Rank)!))
                );
            }

            if (forecasts.Any(row => row.UsedActualCovariates))
            {
                var models = forecasts.Where(row => row.UsedActualCovariates).Select(row => row.Model).Distinct();
                terminal.Output.WriteLine(
                    $"Scored with the covariates as they really turned out: {string.Join(", ", models)}."
                );
            }
        }
    }

    private static string Describe(AccuracyRow row) =>
        row.Skill switch
        {
            { Value: 0 } or null => row.Model,
            { StandardError: { } error } => string.Create(
                CultureInfo.InvariantCulture,
                $"{row.Model} {100 * row.Skill.Value:0}±{100 * error:0}%"
            ),
            _ => string.Create(CultureInfo.InvariantCulture, $"{row.Model} {100 * row.Skill.Value:0}%"),
        };

    private static string[][] MeanScores(List<AccuracyRow> rows) =>
        ByHorizon(
            "model",
            [
                .. rows.GroupBy(row => row.Model)
                    .OrderBy(model => model.Average(row => row.Score!.Rps))
                    .SelectMany(model => model),
            ],
            row => row.Model,
            cell => cell.Average(row => row.Score!.Rps).ToString("0.000", CultureInfo.InvariantCulture)
        );

    private static string[][] ByHorizon(
        string heading,
        List<AccuracyRow> rows,
        Func<AccuracyRow, string> label,
        Func<IEnumerable<AccuracyRow>, string> cell
    )
    {
        int[] horizons = [.. rows.Select(row => row.Horizon).Distinct().Order()];
        string[] Line(string name, ILookup<int, AccuracyRow> cells) =>
            [name, .. horizons.Select(horizon => cells.Contains(horizon) ? cell(cells[horizon]) : "-")];
        return
        [
            [heading, .. horizons.Select(horizon => $"{horizon}")],
            .. rows.GroupBy(label).Select(line => Line(line.Key, line.ToLookup(row => row.Horizon))),
        ];
    }
}
