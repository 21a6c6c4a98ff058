using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ServerlessForecast.Pipeline.Input.Cells;

/// <summary>Rewrites the rarer spellings of dates and times as the usual ones, so that one parser serves all.</summary>
internal static partial class DateSpellings
{
    /// <summary>From 2024年3月1日(金) 午後1時30分, R6.3.1 or 2024-03-01-13-30-00.</summary>
    public static string Usual(string text)
    {
        if (!Ascii.IsValid(text))
        {
            text = EastAsianDate()
                .Replace(InEra(Weekday().Replace(UsualTime(text), " ")), date =>
                    $"{date.Groups["y"]}-{date.Groups["m"]}{(date.Groups["d"].Success ? "-" : "")}{date.Groups["d"]} "
                )
                .Trim();
        }

        return text is ['R' or 'H', ..]
            ? InEra(text)
            : OneMark().Replace(text, "${y}-${m}-${d} ${h}:${n}:${s}").TrimEnd(':');
    }

    /// <summary>From 13時30分, 13시, 오후 1:30 or 9時～10時.</summary>
    public static string UsualTime(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        text = EastAsianTime()
            .Replace(Words.Normalised(text, NormalizationForm.FormKC), time =>
                $" {time.Groups["h"]}:{time.Groups["m"].Value.PadLeft(2, '0')}:{time.Groups["s"].Value.PadLeft(2, '0')}"
            );
        return HalfOfDay()
            .Replace(text, time => $" {time.Groups["time"]} {(time.Groups["am"].Success ? "AM" : "PM")}")
            .Trim();
    }

    /// <summary>The number in a cell such as 2024年, 3月 or 1일; any other text as it is.</summary>
    public static string Part(string text) =>
        Ascii.IsValid(text)
            ? text
            : PartOfDate().Replace(InEra(Words.Normalised(text, NormalizationForm.FormKC)), "$1");

    /// <summary>Japan's eras and Taiwan's calendar, as years of the common era.</summary>
    private static string InEra(string text) =>
        Era()
            .Replace(text, era =>
            {
                var year = era.Groups["n"].Success
                    ? int.Parse(era.Groups["n"].ValueSpan, CultureInfo.InvariantCulture)
                    : 1;
                return $"{year + era.Groups["era"].Value switch
                {
                    "令和" or "R" => 2018,
                    "平成" or "H" => 1988,
                    "昭和" => 1925,
                    _ => 1911,
                }}";
            });

    [GeneratedRegex(@"^(?<era>令和|平成|昭和|民國|[RH])(?:(?<n>[0-9]{1,3})|元)(?=年|[./][0-9]+[./])")]
    private static partial Regex Era();

    [GeneratedRegex(@"^(?<y>[0-9]{4}) ?[年년] ?(?<m>[0-9]{1,2}) ?[月월](?: ?(?<d>[0-9]{1,2}) ?[日일号])?")]
    private static partial Regex EastAsianDate();

    [GeneratedRegex(
        @"\([月火水木金土日월화수목금토일]\)|[月火水木金土日]曜日?|[월화수목금토일]요일|星期[一二三四五六日天]"
    )]
    private static partial Regex Weekday();

    [GeneratedRegex(@"(?<h>[0-9]{1,2})[時时点點시][台대]?(?: ?(?<m>[0-9]{1,2})[分분](?: ?(?<s>[0-9]{1,2})[秒초])?)?")]
    private static partial Regex EastAsianTime();

    [GeneratedRegex(@"(?:(?<am>午前|오전|上午)|午後|오후|下午) *(?<time>[0-9]{1,2}(?::[0-9]{2}){1,2})")]
    private static partial Regex HalfOfDay();

    [GeneratedRegex(@"^([0-9]{1,4}) ?[年月日년월일]$")]
    private static partial Regex PartOfDate();

    /// <summary>As in the names of files, which can hold no colon, and in photographs, which have only those.</summary>
    [GeneratedRegex(
        @"^(?<y>[0-9]{4})(?<mark>[-_.:])(?<m>[0-9]{2})\k<mark>(?<d>[0-9]{2})"
            + @"[-_.: T](?<h>[0-9]{2})(?:\k<mark>|[-_])(?<n>[0-9]{2})(?:[-_.:](?<s>[0-9]{2}))?$"
    )]
    private static partial Regex OneMark();
}
