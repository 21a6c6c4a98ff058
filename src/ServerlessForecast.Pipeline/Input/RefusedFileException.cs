namespace ServerlessForecast.Pipeline.Input;

internal sealed class RefusedFileException(int line, string cause, string remedy) : Exception(cause)
{
    public Refusal Refusal { get; } = new(line, cause, remedy);

    /// <summary>Whether the file is of a format that is not read, and so may be passed over in an archive.</summary>
    public bool HoldsNoTable { get; init; }

    /// <summary>The same refusal, said of a part of the file, such as a sheet.</summary>
    public RefusedFileException In(string prefix) => new(Refusal.Line, prefix + Refusal.Cause, Refusal.Remedy);

    /// <summary>A user's text for a message: short, on one line and without terminal codes.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(60).Select(each => char.IsControl(each) ? ' ' : each))}{(text.Length > 60 ? "…" : "")}'";
}
