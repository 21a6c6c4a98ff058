using System.Text;
using System.Text.RegularExpressions;
using UtfUnknown;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Guesses the code page of text that is not Unicode.</summary>
internal static partial class CodePages
{
    private const int SampleBytes = 1 << 20;
    private const double Sure = 0.9;

    /// <summary>Spreadsheets write the Windows pages, which hold the letters of the ISO pages and a few more.</summary>
    private static readonly Dictionary<int, int> Supersets = new()
    {
        [51949] = 949,
        [28597] = 1253,
        [28599] = 1254,
        [28603] = 1257,
    };

    /// <summary>Central European, Turkish and Baltic.</summary>
    private static readonly int[] OtherLatin = [1250, 28592, 1254, 1257];

    /// <param name="isLatin">
    /// Whether bytes beyond ASCII stand alone, as accented letters do, and not in whole words.
    /// </param>
    public static Encoding Guess(Stream content, bool isLatin)
    {
        var sample = Sample(content);
        if (EastAsianPages.ByWords(sample) is { } asian)
        {
            return asian;
        }

        var found = CharsetDetector.DetectFromBytes(sample).Detected;
        var page = found?.Encoding?.CodePage is { } number ? Supersets.GetValueOrDefault(number, number) : 0;
        page = page == 28592 && sample.Any(each => each is >= 0x80 and < 0xA0) ? 1250 : page;

        // A few names say little about their language, so Western text is given up only where it reads as nonsense.
        var isCredible = OtherLatin.Contains(page)
            ? NotWestern().IsMatch(TextEncodings.Western.GetString(sample))
            : !isLatin && found?.Confidence > 0.6 && page is not (0 or 1252 or 28591 or 28605 or 65001);
        return isCredible && found!.Confidence > Sure
            ? Encoding.GetEncoding(page)
            : EastAsianPages.ByRanges(sample)
                ?? Encoding.GetEncoding(
                    isCredible ? page
                    : isLatin ? 1252
                    : 1251
                );
    }

    /// <summary>The distinct fields with bytes beyond ASCII. Numbers and repeated names mislead the library.</summary>
    public static byte[] Sample(Stream content)
    {
        var fields = TextEncodings
            .Start(content, Encoding.Latin1, SampleBytes)
            .Split([',', ';', '\t', '"', '\r', '\n']);
        return Encoding.Latin1.GetBytes(
            string.Join(' ', fields.Where(field => !Ascii.IsValid(field)).Distinct().Take(2000))
        );
    }

    /// <summary>
    /// What the letters of the other Latin pages become in Windows-1252: signs in words, or odd pairs.
    /// </summary>
    [GeneratedRegex(
        @"[£¥¯³¹¼¾¿±¶¡¦¬]\p{L}|\p{L}[£¥¯¹¼¾¿±¶]|\p{L}³\p{L}|Œ[^uiUI]|œ[^uiUI]"
            + @"|ø[íáì]|[áí]ø|ì\p{L}|è[íá]|ý\p{L}*[þðý]|[þð]\p{L}*ý|\p{L}þ|[šž]\p{L}*ë|ë\p{L}*[šž]"
    )]
    private static partial Regex NotWestern();
}
