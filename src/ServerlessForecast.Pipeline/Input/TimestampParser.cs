using System.Globalization;
using NodaTime;

namespace ServerlessForecast.Pipeline.Input;

/// <summary>Parses ISO 8601 dates and times. A file keeps to one form, so the last that worked is tried first.</summary>
internal sealed class TimestampParser
{
    private static readonly string[] Formats =
    [
        "yyyy-MM-dd",
        .. from separator in new[] { "'T'", " " }
        from time in new[] { "H:mm", "H:mm:ss.FFFFFFF" }
        from offset in new[] { "", "'Z'", "zzz", "zz" }
        select $"yyyy-MM-dd{separator}{time}{offset}",
    ];

    private int last;

    public (LocalDateTime Time, Offset? Offset)? Parse(string text)
    {
        for (var tried = 0; tried < Formats.Length; tried++, last = (last + 1) % Formats.Length)
        {
            var format = Formats[last];
            if (
                DateTimeOffset.TryParseExact(
                    text,
                    format,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal,
                    out var parsed
                )
            )
            {
                var hasOffset = format[^1] is 'z' or '\'';
                return (
                    LocalDateTime.FromDateTime(parsed.DateTime),
                    hasOffset ? Offset.FromTimeSpan(parsed.Offset) : null
                );
            }
        }

        return null;
    }
}
