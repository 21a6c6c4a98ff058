using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Checks;

/// <summary>Refuses a reading in which a part of the time was taken for the site or for a count.</summary>
internal static class MisplacedTimes
{
    public static void Check(CountTable table, ColumnRoles roles)
    {
        if (roles.Dated is not { } dated || table.Options.TimeColumns is not null)
        {
            return;
        }

        var guessed = table.Options.SiteColumns is null
            ? roles.Sites.Where(column => !column.Name.NamesSites).ToList()
            : [];
        if (guessed.Find(DateColumn.HoldsDates) is { } dates)
        {
            RawColumn[] time =
                dated.Times.Columns is [var only] && dates.Texts.Count < only.Texts.Count ? [dates, only] : [dates];
            throw Refusal(table, roles, dates, "dates", time);
        }

        if (dated.Times.HasTimesOfDay || roles.Kind != RowKind.Step)
        {
            return;
        }

        // Beside a number that tells the rows of a date apart, what seemed to name the site may only number the visits.
        var areShared =
            dated
                .Rows.DistinctBy(row =>
                    (
                        dated.Key(row),
                        string.Join(' ', roles.Sites.Except(guessed.Where(IsNumeric)).Select(column => column[row]))
                    )
                )
                .Count()
            < 0.7 * dated.Rows.Count;
        var counts =
            table.Options.CountColumns is null && roles.Counts.Count > 1
                ? roles.Counts.Where(column => !column.Name.IsCount)
                : [];
        if (areShared && guessed.Concat(counts).FirstOrDefault(HoldsTimesOfDay) is { } clock)
        {
            throw Refusal(table, roles, clock, "times of day", [.. dated.Times.DateColumns, clock]);
        }
    }

    /// <summary>
    /// The hours of a whole day, round times such as 930, or too many values with under 60 minutes for chance.
    /// </summary>
    public static bool HoldsTimesOfDay(RawColumn column)
    {
        int[] numbers = [.. column.Texts.Select(ClockColumn.Whole).OfType<int>().Distinct()];
        return (
                numbers.Length == 24
                && numbers.Max() - numbers.Min() == 23
                && numbers.Min() <= 1
                && column.Codes.CountBy(code => code).Max(same => same.Value) <= 1 + (column.Codes.Count / 20)
            )
            || (
                ClockColumn.MayBeHhmm(column)
                && numbers.Max() - numbers.Min() >= 300
                && (
                    numbers.Count(number => number % 100 < 60) >= 16
                    || (numbers.Length >= 3 && numbers.Min() >= 400 && numbers.All(number => number % 100 % 15 == 0))
                )
            );
    }

    private static bool IsNumeric(RawColumn column) => column.Share(Numerals.IsNumber) > 0.5;

    private static RefusedFileException Refusal(
        CountTable table,
        ColumnRoles roles,
        RawColumn column,
        string what,
        RawColumn[] time
    ) =>
        new(
            table.Raw.HeaderLine,
            $"{RawTable.Names([column])} seems to hold {what}, but the time is in "
                + $"{RawTable.Names(roles.Times)}. The columns are {RawTable.Names(table.Raw.Columns)}.",
            $"If it is a part of the time, set {table.Raw.Setting("timeColumns", time)}; if not, set "
                + $"{table.Raw.Setting("timeColumns", roles.Times)}."
        );
}
