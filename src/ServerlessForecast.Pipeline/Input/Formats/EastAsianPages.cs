using System.Text;
using System.Text.RegularExpressions;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Tells the East Asian code pages from a header or a name, which is too little for statistics.</summary>
internal static partial class EastAsianPages
{
    private const int Japanese = 932,
        Korean = 949,
        Chinese = 54936,
        TraditionalChinese = 950,
        JapaneseOnUnix = 51932;

    /// <summary>The page in which the text has a word for the date, as a header nearly always does.</summary>
    public static Encoding? ByWords(byte[] sample) =>
        new[] { Japanese, Korean, Chinese, TraditionalChinese, JapaneseOnUnix }
            .Select(Encoding.GetEncoding)
            .FirstOrDefault(page => TimeWords().IsMatch(page.GetString(sample)));

    /// <summary>
    /// The page in which it is all whole words of common characters. Those of Korean are a part of the Chinese range,
    /// so Chinese that happens to keep to that part is taken for Korean.
    /// </summary>
    public static Encoding? ByRanges(byte[] sample)
    {
        // Cyrillic capitals fall within those ranges too.
        byte[] high = [.. sample.Where(each => each > 0x7F)];
        if (high.Length < 6 || Array.TrueForAll(high, each => each is >= 0xC0 and < 0xE0))
        {
            return null;
        }

        var bytes = Encoding.Latin1.GetString(sample);
        return KoreanWords().IsMatch(bytes) ? Encoding.GetEncoding(Korean)
            : ChineseWords().IsMatch(bytes) ? Encoding.GetEncoding(Chinese)
            : JapaneseWords().IsMatch(bytes) ? Encoding.GetEncoding(Japanese)
            : null;
    }

    [GeneratedRegex("日付|日時|年月|時刻|時間|日期|时间|월일|일자|일시|날짜|기간|시간|연도|년도|[0-9][年년月월]")]
    private static partial Regex TimeWords();

    [GeneratedRegex(@"^(?>[\0-\x7F]|(?<![A-Za-z])(?:[\xB0-\xC8][\xA1-\xFE])+(?![A-Za-z]))*$")]
    private static partial Regex KoreanWords();

    [GeneratedRegex(@"^(?>[\0-\x7F]|(?<![A-Za-z])(?:[\xB0-\xD7][\xA1-\xFE]){2,}(?![A-Za-z]))*$")]
    private static partial Regex ChineseWords();

    [GeneratedRegex(@"^(?>[\0-\x7F]|(?<![A-Za-z])(?:[\x81-\x83\x88-\x98][\x40-\xFC]){2,}(?![A-Za-z]))*$")]
    private static partial Regex JapaneseWords();
}
