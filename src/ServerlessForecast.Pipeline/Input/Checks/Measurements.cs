using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Checks;

/// <summary>
/// Doubts a column that was taken for counts only because it holds numbers, and does not behave like them.
/// </summary>
internal static class Measurements
{
    private const int MostRows = 2000;

    public static void Check(CountTable table, ColumnRoles roles)
    {
        if (
            roles is not { Dated: not null, Counts.Count: > 1 }
            || table.Options is not { CountColumns: null, Values: not ValueKind.Cumulative }
        )
        {
            return;
        }

        var numbers = roles.Counts.ToDictionary(column => column, column => Numbers(column, roles.Rows));
        var hasWhole = numbers.Values.Any(values => values.Any(value => value > 0) && values.All(double.IsInteger));
        string? Sign(RawColumn column) =>
            column.Name.IsCount ? null
            : hasWhole
            && 2 * numbers[column].Count(value => !double.IsInteger(value)) > numbers[column].Count(value => value != 0)
                ? "has decimals, unlike the counts"
            : IsSteady(numbers[column]) ? "varies far less than counts do, like a pressure or an index"
            : numbers[column].Length >= 20
            && ClockColumn.MayBeHhmm(column)
            && MisplacedTimes.HoldsTimesOfDay(column)
            && !roles.Counts.All(ClockColumn.MayBeHhmm)
                ? "looks like a time of day"
            : null;
        var signs = roles.Counts.ToLookup(Sign);
        if (!signs[null].Any())
        {
            return;
        }

        foreach (var same in signs.Where(same => same.Key is not null))
        {
            table.Notes.Warn(
                $"{RawTable.Names(same)} was read as counts, but {same.Key}.",
                $"To read only the others, set {table.Raw.Setting("countColumns", signs[null])}; to keep all, "
                    + $"set {table.Raw.Setting("countColumns", roles.Counts)}."
            );
        }
    }

    private static double[] Numbers(RawColumn column, IReadOnlyList<int> rows)
    {
        // 1.250 may be a whole number, whichever mark it has.
        var parsed = new Dictionary<int, double?>();
        double? Parse(string text) =>
            Numerals.IsOutage(text) ? null : new[] { Numerals.Parse(text, '.'), Numerals.Parse(text, ',') }.Max();
        return
        [
            .. rows.Where(row => column[row].Length > 0)
                .Take(MostRows)
                .Select(row =>
                    parsed.TryGetValue(column.Codes[row], out var known)
                        ? known
                        : parsed[column.Codes[row]] = Parse(column[row])
                )
                .OfType<double>(),
        ];
    }

    /// <summary>
    /// The squared change between two Poisson counts averages twice their mean, and real counts change more. A total
    /// that only rises has a doubt of its own.
    /// </summary>
    private static bool IsSteady(double[] values)
    {
        var changes = values.Zip(values.Skip(1), (from, to) => to - from).ToList();
        return changes.Count >= 10
            && values.Min() >= 10
            && changes.Exists(change => change < 0)
            && changes.Average(change => change * change) < values.Average() / 5;
    }
}
