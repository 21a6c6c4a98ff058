using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using ServerlessForecast.Pipeline.Input.Formats;

namespace ServerlessForecast.Pipeline.Input.Cells;

/// <summary>
/// A date and perhaps a time as written, before it is known which number is the day and which the month.
/// </summary>
/// <param name="Order">Null if the text leaves it open.</param>
/// <param name="Seconds">From midnight, up to a whole day.</param>
/// <param name="IsDotted">Dates with points are never written month first.</param>
internal readonly partial record struct Stamp(
    int A,
    int B,
    int C,
    DateOrder? Order,
    int Seconds = 0,
    Offset? Offset = null,
    bool IsDotted = false
)
{
    private static readonly HashSet<string> Fillers = Words.Set("de del of at um le den st nd rd th er r kl");

    /// <summary>Whether a text is a date that exists, in some order of its numbers.</summary>
    public static bool IsDate(string text) =>
        Parse(text) is { } stamp && Enum.GetValues<DateOrder>().Any(order => stamp.DateIn(order) is not null);

    /// <returns>Null if the text is not a date.</returns>
    public static Stamp? Parse(string text)
    {
        if (text.Length is < 6 or > 70 || !text.Any(char.IsDigit))
        {
            return null;
        }

        if (
            text.Length is 16 or 19
            && text[4] == '-'
            && DateTime.TryParseExact(
                text,
                text.Length == 16 ? "yyyy-MM-dd'T'HH:mm" : "s",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var usual
            )
        )
        {
            return Of(usual);
        }

        if (Periods.Start(text) is { } start)
        {
            return Of(start.ToDateTimeUnspecified());
        }

        text = DateSpellings.Usual(text);
        if (
            text is { Length: 15 } or ({ Length: 16 } and [.., 'Z'])
            && text[8] == 'T'
            && FromNumber(text[..8] + text[9..15]) is { } basic
        )
        {
            return basic with { Offset = text.Length == 16 ? NodaTime.Offset.Zero : null };
        }

        var parts = DateAndTime().Match(text).Groups;
        if (!parts["time"].Success)
        {
            return Date(text);
        }

        return Date(parts["date"].Value, hasTime: true) is { } date && Clock.Parse(parts["time"].Value) is { } seconds
            ? date with
            {
                Seconds = seconds,
                Offset = parts["zone"].Success ? OffsetOf(parts) : null,
            }
            : null;
    }

    /// <summary>
    /// In a column known to hold times: a spreadsheet's serial number, yyyymmdd[hh[mm[ss]]], or Unix time.
    /// </summary>
    public static Stamp? FromNumber(string text, bool countsFrom1904 = false)
    {
        if (
            text.Length is 6 or 8 or 10 or 12 or 14
            && text[..2] is "19" or "20"
            && DateTime.TryParseExact(
                text,
                "yyyyMMddHHmmss"[..text.Length],
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var compact
            )
        )
        {
            return Of(compact);
        }

        return double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number switch
            {
                >= 10_000 and < 100_000 => Of(Serial(number + (countsFrom1904 ? 1462 : 0))),
                >= 3e8 and < 5e9 => Of(DateTime.UnixEpoch.AddSeconds(Math.Round(number))) with
                {
                    Offset = NodaTime.Offset.Zero,
                },
                >= 3e11 and < 5e12 => Of(DateTime.UnixEpoch.AddSeconds(Math.Round(number / 1000))) with
                {
                    Offset = NodaTime.Offset.Zero,
                },
                _ => null,
            }
            : null;
    }

    /// <summary>
    /// A written time in a zone: by its offset if it has one, and otherwise as that zone's local time.
    /// </summary>
    public static ZonedDateTime InZone(LocalDateTime time, Offset? offset, DateTimeZone zone) =>
        offset is { } known ? time.WithOffset(known).InZone(zone) : zone.AtLeniently(time);

    /// <summary>Whether its offset may be the end of a range of times, as in 07:00-08:00.</summary>
    public bool MayBeARange => -Offset?.Seconds - Seconds is > 0 and <= 3600;

    /// <summary>
    /// The date, with the numbers in the given order unless the text fixes it; null if there is no such date.
    /// </summary>
    public LocalDate? DateIn(DateOrder order)
    {
        var (year, month, day) = (Order ?? order) switch
        {
            DateOrder.Dmy => (C, B, A),
            DateOrder.Mdy => (C, A, B),
            _ => (A, B, C),
        };
        year +=
            year < 70 ? 2000
            : year < 100 ? 1900
            : 0;
        return
            year is >= 1800 and <= 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new LocalDate(year, month, day)
            : null;
    }

    private static Stamp Of(DateTime time) =>
        new(time.Year, time.Month, time.Day, DateOrder.Ymd, (int)time.TimeOfDay.TotalSeconds);

    /// <summary>
    /// Serial numbers are often saved with too few decimals for a second, so a near minute is taken as meant.
    /// </summary>
    private static DateTime Serial(double days)
    {
        var minutes = days * 1440;
        return TypedCell.ToSecond(
            new DateTime(1899, 12, 30).AddMinutes(
                Math.Abs(minutes - Math.Round(minutes)) < 0.08 ? Math.Round(minutes) : minutes
            )
        );
    }

    private static Offset OffsetOf(GroupCollection parts)
    {
        int Part(string name) =>
            parts[name].Success ? int.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return NodaTime.Offset.FromSeconds((parts["sign"].Value == "-" ? -60 : 60) * ((60 * Part("oh")) + Part("om")));
    }

    private static Stamp? Date(string text, bool hasTime = false)
    {
        var words = Words.Of(text);
        string[] digits = [.. words.Where(word => char.IsAsciiDigit(word[0]))];
        string[] names = [.. words.Except(digits).Where(word => !Fillers.Contains(word))];
        if (words is [{ Length: 8 } compact] && hasTime)
        {
            return FromNumber(compact);
        }

        // A word before the date may be a weekday, which "mar." can be too, so the month is the last that fits.
        var month = names.Select(MonthNames.Find).LastOrDefault(found => found is not null);
        var others = names.Length - (month is null ? 0 : 1);
        if (
            digits.Any(number => number.Length is 3 or > 4)
            || others > 2
            || (others > 0 && !char.IsLetter(text[0]) && !text.EndsWith(')'))
            || text.Contains(':', StringComparison.Ordinal)
        )
        {
            return null;
        }

        var n = Array.ConvertAll(digits, number => int.Parse(number, CultureInfo.InvariantCulture));
        return (month, Array.ConvertAll(digits, number => number.Length == 4)) switch
        {
            ({ } named, [true, false]) => new Stamp(n[0], named, n[1], DateOrder.Ymd),
            ({ } named, [false, _]) => new Stamp(n[1], named, n[0], DateOrder.Ymd),
            ({ } named, [true]) when others == 0 => new Stamp(n[0], named, 1, DateOrder.Ymd),
            (_, [true, false, false]) => new Stamp(n[0], n[1], n[2], DateOrder.Ymd),
            (_, [false, false, _]) => new Stamp(n[0], n[1], n[2], null, IsDotted: text.AsSpan().Count('.') >= 2),
            (null, [true, false]) when others == 0 && text.AsSpan().ContainsAny('-', '/') && text[0] != '-' =>
                new Stamp(n[0], n[1], 1, DateOrder.Ymd),
            (null, [false, true]) when others == 0 && text.AsSpan().ContainsAny('-', '/') && text[0] != '-' =>
                new Stamp(n[1], n[0], 1, DateOrder.Ymd),
            _ => null,
        };
    }

    /// <summary>The time starts at the first number that has a colon, an h or AM or PM after it.</summary>
    [GeneratedRegex(
        @"^(?<date>.{6,}?)(?:(?<=[0-9])T|[_\s,])(?<time>[0-9]{1,2}(?=:|h|\s*[ap]\.?m|\.[0-9]{2}(?:\.[0-9]{2})?$)[^+Z]*?(?:\s*[-–]\s+[0-9][^+Z]*?)?)"
            + @"\s*(?<zone>Z|UTC|GMT|(?:UTC|GMT)?(?<sign>[+-])(?<oh>0?[0-9]|1[0-4])(?::?(?<om>[0-5][0-9]))?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DateAndTime();
}
