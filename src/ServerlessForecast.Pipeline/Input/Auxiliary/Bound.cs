using System.Text.RegularExpressions;
using NodaTime;
using ServerlessForecast.Pipeline.Input.Cells;
using ServerlessForecast.Pipeline.Input.Layouts;

namespace ServerlessForecast.Pipeline.Input.Auxiliary;

/// <summary>The columns of one end of a period.</summary>
/// <param name="Date">Dates or timestamps.</param>
/// <param name="Time">Times of day, if they stand apart.</param>
internal sealed partial record Bound(RawColumn Date, RawColumn? Time)
{
    /// <summary>
    /// Whether a cell was left open on purpose. A spreadsheet's error or a question mark was not, and to pass it over
    /// would widen its row.
    /// </summary>
    public static bool IsBlank(string text) =>
        Numerals.IsMissing(text)
        && text is not ['#' or '?', ..]
        && Words.Of(text) is not ["missing" or "none" or "nil"];

    /// <summary>A range is no time of day, which keeps 11-01 a month and a day.</summary>
    public static bool HoldsTimes(RawColumn column) => column.Share(text => SecondsOf(text) is not null) > 0.5;

    public Stamp? StampAt(int row) => Stamp.Parse(Date[row]) ?? Stamp.FromNumber(Date[row]);

    /// <summary>
    /// Whether it is a serial number or a typed time, in which a date cannot be told from its midnight.
    /// </summary>
    public bool IsStored(AuxiliaryTable table, int row) =>
        table.IsTyped && Date[row].EndsWith("T00:00:00", StringComparison.Ordinal)
        || Numerals.Parse(Date[row].Replace(',', '.'), '.') < 100_000;

    /// <returns>Null if it is blank.</returns>
    public Moment? At(AuxiliaryTable table, int row, DateOrder order)
    {
        var clock = Time is null || IsBlank(Time[row]) ? null : Time[row];
        if (IsBlank(Date[row]) && clock is null)
        {
            return null;
        }

        if (
            StampAt(row) is not { } stamp
            || stamp.DateIn(order) is not { } date
            || (clock is null ? stamp.Seconds : SecondsOf(clock)) is not { } seconds
        )
        {
            throw table.NotATime(row, $"{Date[row]} {clock}".Trim());
        }

        var isDate =
            clock is null
            && stamp is { Seconds: 0, Offset: null }
            && (IsStored(table, row) || !Midnight().IsMatch(Date[row]));
        return new Moment(date.AtMidnight().PlusSeconds(seconds), stamp.Offset, table.ZoneOf(Date, Time), isDate);
    }

    /// <summary>A time as text, a whole hour, hhmm, or a spreadsheet's fraction of a day.</summary>
    private static int? SecondsOf(string text) =>
        Numerals.Parse(text.Replace(',', '.'), '.') switch
        {
            > 0 and < 1 and var fraction => 60 * (int)Math.Round(fraction * 1440),
            not null when text.All(char.IsAsciiDigit) => Clock.Parse(
                text.Length <= 2 ? $"{text}:00" : text.Insert(text.Length - 2, ":")
            ),
            _ => Clock.IsRange(text) ? null : Clock.Parse(text),
        };

    /// <summary>Midnight written out, as in 00:00, 12am, 0h, T000000 or 2025013100.</summary>
    [GeneratedRegex(
        @":|[0-9]\s*(?:a\.?m\.?|h(?:00)?)$|[0-9]T[0-9]|[0-9]{10}",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Midnight();

    /// <param name="IsDate">Whether it names a whole day.</param>
    internal sealed record Moment(LocalDateTime Time, Offset? Offset, DateTimeZone Zone, bool IsDate)
    {
        public ZonedDateTime Zoned(int daysLater) => Stamp.InZone(Time.PlusDays(daysLater), Offset, Zone);
    }
}
