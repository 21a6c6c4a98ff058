using System.Globalization;
using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Recognises a table with a row for each day and a column for each time of day.</summary>
internal static class HourColumns
{
    private const int LeastColumns = 4;

    /// <returns>Each such column with its seconds from midnight; none if the table is of another kind.</returns>
    public static IReadOnlyList<(RawColumn Column, int Seconds)> Find(RawTable table, ReadingNotes notes)
    {
        (RawColumn Column, int Seconds)[] Where(Func<string, int?> seconds) =>
            [
                .. from column in table.Columns
                let time = seconds(column.Name.Text)
                where time is not null
                select (column, time.Value),
            ];
        var (clocks, numbered) = (Where(Clock.Parse), Where(NumberedHour));

        // Bare numbers could be the numbers of counters, unless they are the hours of a whole day.
        var found =
            clocks.Length >= LeastColumns ? clocks
            : numbered.Length == 24
            || (numbered.Length >= LeastColumns && numbered.All(each => !char.IsAsciiDigit(each.Column.Name.Text[0])))
                ? numbered
            : [];
        if (found.Length == 0 || found.DistinctBy(each => each.Seconds).Count() < found.Length)
        {
            return [];
        }

        var (first, last) = (found.Min(each => each.Seconds), found.Max(each => each.Seconds));
        var shift =
            last == 24 * 3600 && first > 0 ? last - found.Select(each => each.Seconds).Order().SkipLast(1).Last() : 0;
        notes.Assumptions.Add(
            $"{found.Length} columns are times of day{(shift > 0 ? ", each named by its end" : "")}."
        );
        return [.. found.Select(each => (each.Column, each.Seconds - shift))];
    }

    private static int? NumberedHour(string name) =>
        Words.Of(name) switch
        {
            [var number] => Hour(number),
            ["h" or "hr" or "hour" or "he" or "std" or "stunde" or "heure" or "hora" or "ora" or "uur", var number] =>
                Hour(number),
            _ => null,
        };

    private static int? Hour(string number) =>
        int.TryParse(number, CultureInfo.InvariantCulture, out var value)
        && (number.Length == 4 && value % 100 == 0 ? value / 100 : value) is <= 24 and var hour
            ? hour * 3600
            : null;
}
