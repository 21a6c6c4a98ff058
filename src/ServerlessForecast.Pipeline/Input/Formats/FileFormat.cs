using System.IO.Compression;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Tells a file's format from its first bytes, and gives its tables as rows of text.</summary>
/// <param name="withBooleans">Whether to read Parquet's columns of true and false.</param>
/// <param name="room">The bytes of disk that unpacking may take.</param>
internal sealed class FileFormat(ReadingNotes notes, bool withBooleans = false, long room = Limits.Bytes)
{
    private readonly Unpacker unpacker = new(room);

    /// <summary>Each sheet must be read before the next is asked for.</summary>
    /// <param name="content">Can seek, and is left open.</param>
    public IEnumerable<Sheet> Sheets(Stream content, ReadingOptions options) =>
        content.Length <= Limits.Bytes ? Sheets(content, options, isEntry: false) : throw Limits.Exceeded(1, "1 GiB");

    private IEnumerable<Sheet> Sheets(Stream content, ReadingOptions options, bool isEntry)
    {
        using var unpacked = Head(content) is [0x1F, 0x8B, ..] ? unpacker.Gunzip(content) : null;
        if (unpacked is not null)
        {
            notes.Assumptions.Add("Compressed with gzip.");
        }

        var plain = unpacked ?? content;
        var sheets = Head(plain) switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => Zipped(plain, options, isEntry),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Sheets(plain, countsFrom1904: null),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => [ParquetSheet.Open(plain, unpacker, withBooleans)],
            var head when ForeignFormats.Of(head) is { } name => throw ForeignFormats.Refusal(name),
            _ => Text(plain, options),
        };
        foreach (
            var sheet in sheets.Where(sheet => sheet is not { Entry: null, Name: { } name } || options.Chooses(name))
        )
        {
            yield return sheet;
        }
    }

    private IEnumerable<Sheet> Zipped(Stream content, ReadingOptions options, bool isEntry)
    {
        using var archive = ZipFiles.Open(content);
        var sheets =
            WorkbookPackage.Is(archive) ? WorkbookPackage.Sheets(content, archive, unpacker)
            : ForeignFormats.Of(archive) is { } name ? throw ForeignFormats.Refusal(name)
            : isEntry ? throw ForeignFormats.Refusal("a zip archive within another")
            : Entries(archive, options);
        foreach (var sheet in sheets)
        {
            yield return sheet;
        }
    }

    private IEnumerable<Sheet> Entries(ZipArchive archive, ReadingOptions options) =>
        ZipFiles.Sheets(archive, unpacker, options, notes, (entry, own) => Sheets(entry, own, isEntry: true));

    private IEnumerable<Sheet> Text(Stream content, ReadingOptions options)
    {
        var encoding = TextEncodings.Of(content, options.Encoding, notes);
        if (options.Separator is not null)
        {
            return [DelimitedText.Open(content, encoding, options.Separator, notes)];
        }

        var start = TextEncodings.Start(content, encoding, 1 << 14).TrimStart();
        return ForeignFormats.OfText(start) is { } name ? throw ForeignFormats.Refusal(name)
            : JsonText.Matches(start) ? JsonText.Sheets(content, encoding, notes)
            : TrafxLog.Matches(start) ? TrafxLog.Sheets(DelimitedText.Open(content, encoding, ",", notes).Rows, notes)
            : [DelimitedText.Open(content, encoding, null, notes)];
    }

    private static byte[] Head(Stream content)
    {
        var head = new byte[512];
        content.Position = 0;
        head = head[..content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        content.Position = 0;
        return head;
    }
}
