using System.Globalization;
using System.Text.RegularExpressions;

namespace ServerlessForecast.Pipeline.Input.Cells;

/// <summary>
/// Reads a time of day, such as 07:30, 7.30, 7h30, 7 PM or 24:00, or the start of a range such as 7-8am.
/// </summary>
internal static partial class Clock
{
    private const string Time =
        @"(?<h>[0-9]{1,2})(?:[:.h](?<m>[0-9]{2})(?:[:.](?<s>[0-9]{2})(?:[.,][0-9]+)?)?)?\s*(?:(?<half>[ap])\.?m\.?|uhr|uur|hrs?|h)?";

    /// <returns>Seconds from midnight, up to a whole day; null if it is no time, or a bare number.</returns>
    public static int? Parse(string text)
    {
        text = DateSpellings.UsualTime(text);
        if (text.Length > 40 || text.All(char.IsAsciiDigit) || TimeOrRange().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var (from, to) = (
            Seconds(match.Groups["from"].Value),
            match.Groups["to"].Success ? Seconds(match.Groups["to"].Value) : null
        );
        if (from is not { } start)
        {
            return null;
        }

        // In 11:00-12:00PM only the end says which half of the day it is, so the start is counted back from there.
        const int HalfDay = 12 * 3600;
        return !start.HasHalf && to is { HasHalf: true } end
            ? (end.Seconds - ((end.Seconds - start.Seconds + (4 * HalfDay)) % HalfDay) + (2 * HalfDay)) % (2 * HalfDay)
            : start.Seconds;
    }

    /// <summary>Whether it names both ends of a step, so that its start is not in doubt.</summary>
    public static bool IsRange(string text) => End(text).Success;

    /// <summary>Both ends of a range, in seconds from midnight; null if it is no range.</summary>
    public static (int From, int Until)? Range(string text) =>
        Parse(text) is { } from && IsRange(text) && Seconds(End(text).Value) is { } until
            ? (from, until.Seconds)
            : null;

    private static Group End(string text) => TimeOrRange().Match(DateSpellings.UsualTime(text)).Groups["to"];

    private static (int Seconds, bool HasHalf)? Seconds(string text)
    {
        var groups = OneTime().Match(text).Groups;
        int Part(string name) =>
            groups[name].Success ? int.Parse(groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (hour, half) = (Part("h"), groups["half"].Value.ToUpperInvariant());
        var seconds =
            ((half.Length == 0 || hour > 12 ? hour : (hour % 12) + (half == "P" ? 12 : 0)) * 3600)
            + (Part("m") * 60)
            + Part("s");
        return Part("m") < 60 && Part("s") < 60 && seconds <= 24 * 3600 ? (seconds, half.Length > 0) : null;
    }

    [GeneratedRegex($"^{Time}$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OneTime();

    [GeneratedRegex(
        $@"^(?<from>{Time})(?:\s*(?:[-–—~〜]|to|bis|à|a)\s*(?<to>{Time}))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TimeOrRange();
}
