using System.Buffers;
using System.Text;

namespace ServerlessForecast.Pipeline.Input.Formats;

internal static class TextEncodings
{
    static TextEncodings() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Western => Encoding.GetEncoding(1252);

    /// <summary>The registered name of the Korean page is one that nobody knows.</summary>
    public static string NameOf(Encoding encoding) => encoding.CodePage == 949 ? "cp949" : encoding.WebName;

    public static Encoding? Find(string name)
    {
        try
        {
            return int.TryParse(name.Replace("cp", "", StringComparison.OrdinalIgnoreCase), out var page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <param name="chosen">The user's encoding, or null to find it.</param>
    public static Encoding Of(Stream content, string? chosen, ReadingNotes notes) =>
        chosen is null ? Detect(content, notes) : Find(chosen)!;

    /// <summary>Reads from the start of a stream, which is left open.</summary>
    public static StreamReader Reader(Stream content, Encoding encoding)
    {
        content.Position = 0;
        return new StreamReader(content, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16, leaveOpen: true);
    }

    /// <summary>The first characters of a stream.</summary>
    public static string Start(Stream content, Encoding encoding, int length)
    {
        using var reader = Reader(content, encoding);
        var buffer = new char[length];
        return new string(buffer, 0, reader.ReadBlock(buffer));
    }

    /// <summary>
    /// The encoding of a whole stream, which is then rewound. A byte-order mark is left to the reader.
    /// </summary>
    private static Encoding Detect(Stream content, ReadingNotes notes)
    {
        content.Position = 0;
        var head = new byte[4096];
        head = head[..content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        content.Position = 0;
        int Zeros(int parity) => head.Where((each, i) => each == 0 && i % 2 == parity).Count();
        if (head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] || Math.Abs(Zeros(0) - Zeros(1)) > head.Length / 4)
        {
            return Zeros(0) > Zeros(1) ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        if (head.Count(each => each < 9) > head.Length / 50)
        {
            throw ForeignFormats.Refusal("in an unknown binary format");
        }

        var (valid, invalid, inWords, firstLine) = Survey(content);
        content.Position = 0;
        if (invalid == 0)
        {
            return Encoding.UTF8;
        }

        // Pairs of bytes in the East Asian pages are often valid UTF-8 by chance.
        if (valid > invalid && EastAsianPages.ByWords(CodePages.Sample(content)) is null)
        {
            throw new RefusedFileException(
                firstLine,
                "The file is UTF-8, but this line holds a byte that is not.",
                "Retype that character."
            );
        }

        // Western text has an accented letter here and there. Whole words of high bytes are another alphabet.
        var guess = CodePages.Guess(content, isLatin: inWords <= invalid / 2);
        notes.Warn($"The text is not UTF-8, so it was read as {NameOf(guess)}.", "If names look wrong, set encoding.");
        return guess;
    }

    /// <summary>
    /// Counts the characters beyond ASCII that are valid UTF-8, those that are not, and those that follow another.
    /// </summary>
    private static (long Valid, long Invalid, long InWords, int FirstLine) Survey(Stream content)
    {
        var (buffer, kept, line, firstLine, wasInvalid) = (new byte[1 << 16], 0, 1, 0, false);
        long valid = 0,
            invalid = 0,
            inWords = 0;
        for (var isLast = false; !isLast;)
        {
            var read = content.Read(buffer.AsSpan(kept));
            isLast = read == 0;
            var rest = buffer.AsSpan(0, kept + read);
            while (true)
            {
                var ascii = rest.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and var found
                    ? found
                    : rest.Length;
                line += rest[..ascii].Count((byte)'\n');
                rest = rest[ascii..];
                var status = Rune.DecodeFromUtf8(rest, out _, out var length);
                if (rest.IsEmpty || (status == OperationStatus.NeedMoreData && !isLast))
                {
                    break;
                }

                var isInvalid = status != OperationStatus.Done;
                (valid, invalid) = isInvalid ? (valid, invalid + 1) : (valid + 1, invalid);
                inWords += isInvalid && wasInvalid && ascii == 0 ? 1 : 0;
                (firstLine, wasInvalid) = (isInvalid && firstLine == 0 ? line : firstLine, isInvalid);
                rest = rest[length..];
            }

            rest.CopyTo(buffer);
            kept = rest.Length;
        }

        return (valid, invalid, inWords, firstLine);
    }
}
