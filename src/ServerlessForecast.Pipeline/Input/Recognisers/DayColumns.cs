using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Recognisers;

/// <summary>A row for each month and a column for each of its days, from 1 to 31.</summary>
internal static class DayColumns
{
    public static ColumnRoles? Match(CountTable table)
    {
        var days = table.Raw.Headed(Day);
        if (
            table.Options.CountColumns is not null
            || !days.Values.SequenceEqual(Enumerable.Range(1, 31))
            || table.Dated is not { Times.HasTimesOfDay: false } dated
            || !dated.Rows.TrueForAll(row => dated.At(row).Time.Day == 1)
        )
        {
            return null;
        }

        RowTime? At(int row, RawColumn column, int day) =>
            dated.At(row).Time.PlusDays(day - 1) is var time && time.Day == day
                ? column[row].Length > 0
                    ? new(time)
                    : null
                : Numerals.IsOutage(column[row]) || Numerals.Parse(column[row], '.') is null or 0
                    ? null
                    : throw new RefusedFileException(
                        table.Raw.Lines[row],
                        $"The row has a count for day {day}, which its month lacks.",
                        "Move it to its day."
                    );
        table.Notes.Assumptions.Add("31 columns are the days of a month.");
        return new(
            RowKind.Step,
            dated.Rows,
            dated.Times.Columns,
            table.Sites(dated.Rest.Except(days.Keys), dated.Rows, dated.Key, hasStepsAcross: true),
            [.. days.Select(day => new Field(day.Key, row => At(row, day.Key, day.Value)))]
        );
    }

    private static int? Day(string name) =>
        Words.Of(DateSpellings.Part(name)) switch
        {
            [var number] => ClockColumn.Whole(number),
            ["d" or "day" or "tag" or "jour" or "dia", var number] => ClockColumn.Whole(number),
            _ => null,
        };
}
