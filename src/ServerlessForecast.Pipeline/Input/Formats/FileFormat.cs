using System.IO.Compression;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Tells a file's format from its first bytes, and hands its content to the reader for that format.</summary>
internal static class FileFormat
{
    /// <remarks>A reader must finish with the content before it returns.</remarks>
    public static T Read<T>(
        Stream content,
        ReadingNotes notes,
        Func<Stream, T> text,
        Func<IEnumerable<Sheet>, T> workbook,
        Func<Stream, T> parquet
    )
    {
        if (content.Length > Limits.Bytes)
        {
            throw Limits.Exceeded(1, "1 GiB");
        }

        using var unpacked = Magic(content) is [0x1F, 0x8B, ..] ? Decoding("gzip", () => Gunzip(content)) : null;
        if (unpacked is not null)
        {
            notes.Assumptions.Add("Compressed with gzip.");
        }

        var plain = unpacked ?? content;
        return Magic(plain) switch
        {
            [(byte)'P', (byte)'K', 3, 4] => Decoding("a workbook", () =>
                workbook(Workbook.Sheets(plain, isZipped: true))
            ),
            [0xD0, 0xCF, 0x11, 0xE0] => Decoding("a workbook", () => workbook(Workbook.Sheets(plain, isZipped: false))),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1'] => Decoding("Parquet", () => parquet(plain)),
            _ => text(plain),
        };
    }

    private static byte[] Magic(Stream content)
    {
        var magic = new byte[4];
        content.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        content.Position = 0;
        return magic;
    }

    /// <summary>
    /// A library meets damaged bytes with any exception at all, and each means that the file is damaged.
    /// </summary>
    private static T Decoding<T>(string format, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception damage) when (damage is not RefusedFileException && !IsFullDisk(damage))
        {
            throw new RefusedFileException(
                1,
                $"The file starts as {format}, but is damaged, cut short or protected.",
                "Export it again."
            );
        }
    }

    /// <summary>ENOSPC, or ERROR_DISK_FULL on Windows: the machine's fault and not the file's.</summary>
    private static bool IsFullDisk(Exception fault) => fault is IOException && (fault.HResult & 0xFFFF) is 28 or 112;

    private static FileStream Gunzip(Stream content)
    {
        // The stream ends quietly where a file was cut short, so the length that gzip notes at its end is checked.
        var trailer = new byte[4];
        content.Seek(-trailer.Length, SeekOrigin.End);
        content.ReadExactly(trailer);
        content.Position = 0;
        using var packed = new GZipStream(content, CompressionMode.Decompress, leaveOpen: true);
        var (unpacked, buffer) = (Scratch.Create(), new byte[1 << 16]);
        try
        {
            while (packed.Read(buffer) is > 0 and var read)
            {
                unpacked.Write(
                    buffer,
                    0,
                    unpacked.Position + read <= Limits.Bytes ? read : throw Limits.Exceeded(1, "1 GiB once unpacked")
                );
            }

            // Of several members, as in files that were joined, the last is the one whose length is noted.
            unpacked.Position =
                BitConverter.ToUInt32(trailer) <= unpacked.Length ? 0 : throw new InvalidDataException();
            return unpacked;
        }
        catch
        {
            unpacked.Dispose();
            throw;
        }
    }
}
