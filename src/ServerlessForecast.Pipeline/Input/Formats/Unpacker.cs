using System.IO.Compression;
using System.IO.Hashing;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Unpacks the parts of one file into scratch files. All that it expands to shares one limit.</summary>
/// <param name="room">The bytes that a scratch file may take on this machine.</param>
internal sealed class Unpacker(long room = Limits.Bytes)
{
    private long unpacked;

    /// <summary>Counts bytes that are about to be unpacked, here or by a library.</summary>
    public void Allow(double bytes) =>
        unpacked +=
            bytes >= 0 && unpacked + bytes <= Limits.Bytes
                ? (long)bytes
                : throw Limits.Exceeded(1, "1 GiB once unpacked");

    public FileStream Gunzip(Stream content) => Filled("gzip", plain =>
        {
            // The stream ends quietly where a file was cut short, so the length that gzip notes at its end is checked.
            var trailer = new byte[4];
            content.Seek(-trailer.Length, SeekOrigin.End);
            content.ReadExactly(trailer);
            content.Position = 0;
            using var packed = new GZipStream(content, CompressionMode.Decompress, leaveOpen: true);
            Copy(packed, plain);

            // Of several members, as in files that were joined, the last is the one whose length is noted.
            return BitConverter.ToUInt32(trailer) <= plain.Length;
        });

    public FileStream Extract(ZipArchiveEntry entry) => Filled(ZipFiles.Format, plain =>
        {
            using var packed = entry.Open();
            Copy(packed, plain);

            // The library does not check the sum, and a changed digit would be another count.
            var sum = new Crc32();
            plain.Position = 0;
            sum.Append(plain);
            return sum.GetCurrentHashAsUInt32() == entry.Crc32;
        });

    /// <summary>A scratch file, at its start.</summary>
    /// <param name="fill">Writes the content, and says whether it is whole.</param>
    public static FileStream Filled(string format, Func<FileStream, bool> fill)
    {
        var scratch = Scratch.Create();
        try
        {
            scratch.Position = Damage.Refuse(format, () => fill(scratch)) ? 0 : throw Damage.Refusal(format);
            return scratch;
        }
        catch
        {
            scratch.Dispose();
            throw;
        }
    }

    private void Copy(Stream packed, Stream plain)
    {
        var buffer = new byte[1 << 16];
        while (packed.Read(buffer) is > 0 and var read)
        {
            Allow(read);
            plain.Write(buffer, 0, plain.Position + read <= room ? read : throw Scratch.Full());
        }
    }
}
