namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>
/// Fails when a byte past the end is asked for. Parquet.Net takes the −1 that streams give there for a byte of a
/// number that goes on, and so never returns from some damaged files.
/// </summary>
internal sealed class EndingStream(Stream content) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => content.Length;

    public override long Position
    {
        get => content.Position;
        set => content.Position = value;
    }

    public override int ReadByte() => content.ReadByte() is >= 0 and var read ? read : throw new EndOfStreamException();

    public override int Read(byte[] buffer, int offset, int count) => content.Read(buffer, offset, count);

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        content.ReadAsync(buffer, cancellationToken);

    public override long Seek(long offset, SeekOrigin origin) => content.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
