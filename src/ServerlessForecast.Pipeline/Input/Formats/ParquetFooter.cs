using System.Buffers.Binary;

namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>
/// Checks that a Parquet file's footer is one whole value of Thrift's compact protocol. Parquet.Net trusts the lengths
/// in it, so a damaged one can take all memory, or run off its end and never return.
/// </summary>
internal sealed class ParquetFooter(BinaryReader bytes)
{
    private const int MostDepth = 32;

    private enum Kind
    {
        Stop,
        True,
        False,
        Byte,
        Int16,
        Int32,
        Int64,
        Double,
        Binary,
        List,
        Struct = 12,
    }

    /// <exception cref="InvalidDataException">It is damaged. The stream may throw for that too.</exception>
    public static void Check(Stream content)
    {
        var length = new byte[4];
        var end = content.Seek(-8, SeekOrigin.End);
        content.ReadExactly(length);
        content.Position = end - BinaryPrimitives.ReadUInt32LittleEndian(length);
        using var bytes = new BinaryReader(content, System.Text.Encoding.UTF8, leaveOpen: true);
        new ParquetFooter(bytes).Skip(Kind.Struct, depth: 0);
        content.Position = content.Position <= end ? 0 : throw new InvalidDataException();
    }

    private void Skip(Kind kind, int depth)
    {
        switch (kind)
        {
            case Kind.True or Kind.False or Kind.Byte:
                bytes.ReadByte();
                break;
            case Kind.Int16 or Kind.Int32 or Kind.Int64:
                bytes.Read7BitEncodedInt64();
                break;
            case Kind.Double:
                bytes.ReadDouble();
                break;
            case Kind.Binary:
                bytes.BaseStream.Seek((uint)bytes.Read7BitEncodedInt(), SeekOrigin.Current);
                break;
            case Kind.List when depth < MostDepth:
                var header = bytes.ReadByte();
                for (
                    var left = header >> 4 < 15 ? (uint)header >> 4 : (uint)bytes.Read7BitEncodedInt();
                    left > 0;
                    left--
                )
                {
                    Skip((Kind)(header & 15), depth + 1);
                }

                break;
            case Kind.Struct when depth < MostDepth:
                while (bytes.ReadByte() is not (byte)Kind.Stop and var field)
                {
                    SkipField(field, depth);
                }

                break;
            default:
                throw new InvalidDataException();
        }
    }

    /// <summary>The header holds the step from the last field's number or, if that is 0, the number follows.</summary>
    private void SkipField(byte header, int depth)
    {
        if (header >> 4 == 0)
        {
            bytes.Read7BitEncodedInt();
        }

        if ((Kind)(header & 15) is not (Kind.True or Kind.False) and var kind)
        {
            Skip(kind, depth + 1);
        }
    }
}
