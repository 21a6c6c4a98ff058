using System.Globalization;
using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>Times of day in a column of their own: text, hours from 0 or 1, hhmm, or fractions of a day.</summary>
/// <param name="Seconds">From midnight, for each of the column's distinct texts.</param>
/// <param name="IsRenumbered">Whether hours 1 to 24 were moved to 0 to 23.</param>
internal sealed record ClockColumn(RawColumn Column, int?[] Seconds, bool IsRenumbered)
{
    /// <param name="dates">Without times of their own.</param>
    public static RawColumn? Find(IEnumerable<RawColumn> columns, RawColumn dates) =>
        columns
            .Where(column =>
                column.Name.IsHour
                    ? !column.IsEmpty
                    : column.Share(text => Clock.Parse(text) is not null && !Numerals.IsNumber(text)) > 0.5
                        || (
                            column.Name.MentionsClock
                            && MayBeHhmm(column)
                            && 3 * dates.Texts.Count <= 2 * dates.Codes.Count
                        )
            )
            .MinBy(column => column.Name.IsEnd);

    /// <summary>Whether nearly all of its numbers could be times such as 900 and 1430.</summary>
    public static bool MayBeHhmm(RawColumn column) =>
        column.Share(text => Whole(text) % 100 < 60) > 0.97 && column.Share(text => Whole(text) >= 100) > 0.8;

    public static ClockColumn Read(RawColumn column, ReadingNotes notes)
    {
        double?[] numbers = [.. column.Texts.Select(text => Numerals.Parse(text.Replace(',', '.'), '.'))];
        if (column.Share(Numerals.IsNumber) > 0.5 && numbers.Max() is > 0 and < 1)
        {
            return new(
                column,
                Array.ConvertAll(numbers, fraction =>
                    fraction >= 0 ? (int?)(60 * Math.Round(fraction.Value * 1440)) : null
                ),
                false
            );
        }

        int?[] wholes = [.. column.Texts.Select(Whole)];
        var isHhmm =
            wholes.Count(number => number >= 100) > wholes.Count(number => number is > 24 and < 100)
            && wholes.Count(number => number >= 100) > 1;
        var isRenumbered = !isHhmm && wholes.Contains(24) && !wholes.Contains(0);
        if (isRenumbered)
        {
            notes.Warn(
                "Hours run from 1 to 24, so hour 1 is taken to start at midnight.",
                "If not, write them from 0 to 23."
            );
        }

        int? SecondsOf(int? number, string text) =>
            number switch
            {
                null => Clock.Parse(text) ?? Stamp.Parse(text)?.Seconds,
                _ when isHhmm => Clock.Parse(number.Value.ToString("00:00", CultureInfo.InvariantCulture)),
                <= 24 => 3600 * (number - (isRenumbered ? 1 : 0)),
                _ => null,
            };
        return new(column, [.. wholes.Zip(column.Texts, SecondsOf)], isRenumbered);
    }

    public static int? Whole(string text) =>
        Numerals.Parse(text, '.') is >= 0 and <= 2400 and var number && double.IsInteger(number) ? (int)number : null;

    public int? At(int row) => Seconds[Column.Codes[row]];
}
