using System.Globalization;
using NodaTime;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>A row for each day and a column for each time of day.</summary>
internal static class HourColumns
{
    private const int LeastColumns = 4;
    private const int Day = NodaConstants.SecondsPerDay;

    public static ColumnRoles? Match(CountTable table)
    {
        if (table.Options.CountColumns is not null || Find(table.Raw) is not { Count: > 0 } hours)
        {
            return null;
        }

        var (first, last) = (hours.Min(each => each.Value), hours.Max(each => each.Value));
        var shift = last == Day && first > 0 ? last - hours.Values.Order().SkipLast(1).Last() : 0;
        table.Notes.Assumptions.Add(
            $"{hours.Count} columns are times of day{(shift > 0 ? ", each named by its end" : "")}."
        );
        if (DatedRows.Of(table.Raw, table.Options, table.Notes, hasHourColumns: true) is not { } dated)
        {
            return null;
        }

        var start = LateStart([.. hours.Values], table.Notes);
        Field At(RawColumn column, int seconds) =>
            new(column, row =>
                dated.At(row) with
                {
                    Time = dated.At(row).Time.PlusSeconds(seconds - shift + (seconds < start ? Day : 0)),
                }
            );
        return new(
            table.Options.Layout == Layout.Events ? RowKind.Part : RowKind.Step,
            dated.Rows,
            dated.Times.Columns,
            table.Sites(dated.Rest.Except(hours.Keys), dated.Rows, dated.Key),
            [.. hours.Select(each => At(each.Key, each.Value))]
        )
        {
            AreEnds = dated.AreEnds,
        };
    }

    /// <returns>Each such column with its seconds from midnight; none if the table is of another kind.</returns>
    private static OrderedDictionary<RawColumn, int> Find(RawTable table)
    {
        var (clocks, numbered) = (table.Headed(Clock.Parse), table.Headed(NumberedHour));

        // Bare numbers could be the numbers of counters, unless they are the hours of a whole day.
        var found =
            clocks.Count >= LeastColumns ? clocks
            : numbered.Count == 24
            || (numbered.Count >= LeastColumns && numbered.Keys.All(column => !char.IsAsciiDigit(column.Name.Text[0])))
                ? numbered
            : [];
        return found.Values.Distinct().Count() == found.Count ? found : [];
    }

    /// <summary>Where the columns run in order past midnight, the time of the first; otherwise 0.</summary>
    private static int LateStart(int[] seconds, ReadingNotes notes)
    {
        if (
            seconds[0] > Day / 2
            || seconds[^1] > seconds[0]
            || seconds.Zip(seconds.Skip(1)).Count(pair => pair.Second < pair.First) != 1
        )
        {
            return 0;
        }

        LateDays.Warn(LocalTime.FromSecondsSinceMidnight(seconds[0]), notes);
        return seconds[0];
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
