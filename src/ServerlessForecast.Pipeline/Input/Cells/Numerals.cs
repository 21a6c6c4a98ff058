using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ServerlessForecast.Pipeline.Input.Cells;

/// <summary>Numbers as people write them, and the texts that stand for an outage.</summary>
internal static partial class Numerals
{
    private static readonly HashSet<string> Outages = new(
        [
            .. "NA N/A n.a. NaN null none nil missing - -- --- – — . ? #N/A #NV #VALUE! #DIV/0! #REF! #NUM! \\N".Split(
                ' '
            ),
            "",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Whether it is empty or a word for that. Unlike an outage's marker, it is never a number.</summary>
    public static bool IsMissing(string text) => Outages.Contains(text);

    public static bool IsOutage(string text) =>
        IsMissing(text) || (text[0] == '-' && Parse(text, '.') is -1 or -99 or -999 or -9999);

    public static bool IsNumber(string text) => (Parse(text, '.') ?? Parse(text, ',')) is not null;

    /// <summary>Null unless it is a number with this decimal mark, and with any thousands in groups of three.</summary>
    public static double? Parse(string text, char mark)
    {
        if (text.Length > 40)
        {
            return null;
        }

        var parts = Number()
            .Match(Ascii.IsValid(text) ? text : Words.Normalised(text, NormalizationForm.FormKC))
            .Groups;
        if (!parts[0].Success)
        {
            return null;
        }

        // The pattern reads 1,234 as thousands. With that decimal mark, its one group is the fraction.
        var (whole, fraction) = (parts["whole"].Value, parts["fraction"].Value);
        if (parts["group"].Value == $"{mark}" && parts["group"].Captures.Count == 1 && fraction.Length == 0)
        {
            (whole, fraction) = (whole[..^4], whole[^4..]);
        }

        return
            whole.Contains(mark, StringComparison.Ordinal)
            || (fraction.Length > 0 && fraction[0] != mark)
            || whole.Length + fraction.Length == 0
            ? null
            : double.Parse(
                $"{parts["sign"]}0{string.Concat(whole.Where(char.IsAsciiDigit))}{fraction.Replace(',', '.')}{parts["power"]}",
                CultureInfo.InvariantCulture
            );
    }

    /// <summary>
    /// The decimal mark of a file's numbers, and whether any is read differently for it; null if it is in doubt.
    /// </summary>
    public static (char Mark, bool Matters)? DecimalMark(IEnumerable<string> texts)
    {
        var readings = texts.Select(text => (Text: text, Point: Parse(text, '.'), Comma: Parse(text, ','))).ToList();
        var (points, commas) = (
            readings.Count(each => each.Comma is null && each.Point is not null),
            readings.Count(each => each.Point is null && each.Comma is not null)
        );
        var doubtful = readings
            .Where(each => each.Point is not null && each.Comma is not null && each.Point != each.Comma)
            .ToList();
        if (points + commas > 0 || doubtful.Count == 0)
        {
            return (commas > points ? ',' : '.', commas > points || doubtful.Count > 0);
        }

        // Each has one mark with three digits after it. Beside plain small numbers those are thousands.
        var mark = doubtful[0].Text.Contains(',', StringComparison.Ordinal) ? ',' : '.';
        var plain = readings.Where(each => each.Point is not null && each.Point == each.Comma).ToList();
        return plain.Count > 0 && plain.All(each => each.Point < 1000) ? (mark == ',' ? '.' : ',', true)
            : doubtful.All(each => each.Text.EndsWith("000", StringComparison.Ordinal)) && doubtful.Count > 1
                ? (mark, true)
            : null;
    }

    [GeneratedRegex(
        @"^(?<sign>[+-]?)(?<whole>[1-9][0-9]{0,2}(?:(?<group>[., '’])[0-9]{3})+|[0-9]*)(?<fraction>[.,][0-9]+)?(?<power>[eE][+-]?[0-9]{1,2})?$"
    )]
    private static partial Regex Number();
}
