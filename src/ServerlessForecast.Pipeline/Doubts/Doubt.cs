namespace ServerlessForecast.Pipeline.Doubts;

/// <summary>Something that a careful analyst would query: a row of <c>attention</c>.</summary>
/// <param name="Detail">What was seen, and what it means for the numbers.</param>
/// <param name="Remedy">What to do about it.</param>
public sealed record Doubt(DoubtKind Kind, string Detail, string Remedy)
{
    /// <summary>Null for a doubt about a whole file or the run.</summary>
    public string? Site { get; init; }

    /// <summary>
    /// The file that it is about, if there is one: a path below <c>incoming/</c>, or one that starts with
    /// <c>config/</c>.
    /// </summary>
    public string? File { get; init; }

    /// <summary>All of it, on one line. A refusal's detail names its file itself.</summary>
    public string Describe() =>
        string.Join(
            ": ",
            new[] { Kind == DoubtKind.RefusedFile ? null : File, Site, $"{Detail} {Remedy}" }.OfType<string>()
        );
}
