using System.Text.RegularExpressions;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>
/// A TRAFx shuttle file: a block for each counter, with its name among the settings and then rows of yy-mm-dd, the
/// time and two counts. In timestamp mode each row is one event.
/// </summary>
internal static partial class TrafxLog
{
    /// <param name="start">The first characters of the file.</param>
    public static bool Matches(string start) =>
        start
            .Split('\r', '\n')
            .Any(line => line.TrimStart(' ', '\t', '"').StartsWith("*Counter name", StringComparison.Ordinal));

    /// <summary>The log's rows as tables: one of counts and one of events, as far as it has each.</summary>
    public static IEnumerable<Sheet> Sheets(IEnumerable<Row> log, ReadingNotes notes)
    {
        notes.Assumptions.Add("A TRAFx log, with a site for each counter.");
        var tables = new Dictionary<Layout, List<Row>>();
        var (counter, layout) = ("", Layout.Counts);
        foreach (var row in log)
        {
            var setting = row[0][(row[0].IndexOf(':', StringComparison.Ordinal) + 1)..].Trim();
            if (row[0].StartsWith("*Counter name", StringComparison.Ordinal))
            {
                counter = setting;
            }
            else if (row[0].StartsWith("PERIOD", StringComparison.Ordinal))
            {
                layout = setting.Trim('0').Length == 0 ? Layout.Events : Layout.Counts;
            }
            else if (Date().IsMatch(row[0]))
            {
                var table = tables[layout] = tables.GetValueOrDefault(layout)
                    ?? [new Row(0, ["site", "timestamp", "count"])];
                var time = $"20{row[0]} {row[1]}";
                table.Add(new Row(row.Line, [counter, time, layout == Layout.Events ? "1" : row[2]]));
                if (layout == Layout.Counts)
                {
                    table.Add(new Row(row.Line, [$"{counter} (2)", time, row[3]]));
                }
            }
        }

        // Most counters have one sensor, and write zeros for the second.
        return tables.Select(table =>
        {
            var used = table
                .Value.Where(row => !row[0].EndsWith(" (2)", StringComparison.Ordinal) || row[2].Trim('0').Length > 0)
                .Select(row => row[0])
                .ToHashSet();
            return new Sheet(null, table.Value.Where(row => used.Contains(row[0])), IsTyped: true)
            {
                Layout = table.Key,
            };
        });
    }

    [GeneratedRegex(@"^\d\d-\d\d-\d\d$")]
    private static partial Regex Date();
}
