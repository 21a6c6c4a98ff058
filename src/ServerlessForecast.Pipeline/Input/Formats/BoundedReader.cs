namespace ServerlessForecast.Pipeline.Input.Formats;

/// <summary>Refuses a row that is too long while it is being read, before a parser has gathered all of it.</summary>
internal sealed class BoundedReader(TextReader text) : TextReader
{
    private int line = 1;
    private long read;

    public void StartRow(int at) => (line, read) = (at, 0);

    public override int Read(char[] buffer, int index, int count) =>
        read <= Limits.RowLength
            ? Counted(text.Read(buffer, index, Math.Min(count, 1 << 16)))
            : throw new RefusedFileException(
                line,
                $"The row that starts here has more than {Limits.RowLength} characters.",
                "Put each row on a line of its own."
            );

    private int Counted(int characters)
    {
        read += characters;
        return characters;
    }
}
