using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessForecast.Pipeline.Configuration;
using ServerlessForecast.Pipeline.Doubts;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Storage;

namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>What became of one file in <c>incoming/</c>. Writing this record commits an ingestion.</summary>
/// <param name="Name">The file's path below <c>incoming/</c>.</param>
/// <param name="Attempt">The last reading of the file.</param>
/// <param name="Accepted">The last content that could be read. A refused replacement leaves it in use.</param>
internal sealed record Source(int FormatVersion, string Name, Attempt Attempt, AcceptedContent? Accepted)
{
    /// <summary>Whether reading the file again would give the same result.</summary>
    public bool IsCurrent(StoredFile file, Settings settings) =>
        Attempt.Version == file.Version
        && Attempt.ReadBy == Product.Version
        && Attempt.Options == Describe(settings.ReadingOf(Name));

    /// <summary>Why it was refused, and what is in doubt about the content in use.</summary>
    public IEnumerable<Doubt> Doubts()
    {
        var kept = Accepted is null ? "" : " Its earlier counts stay in use.";
        Doubt[] refusal = Attempt.Refusal is var (line, cause, remedy)
            ? [new(DoubtKind.RefusedFile, $"{Name}, line {line}: {cause}{kept}", remedy)]
            : [];
        return refusal.Concat(Accepted?.Doubts ?? []).Select(doubt => doubt with { File = Name });
    }

    public static string Describe(ReadingOptions options) =>
        $"{JsonSerializer.Serialize(options, StoreJson.Options)}{options.EventInterval}";
}

/// <param name="Version">The store's version of the file.</param>
/// <param name="Options">The options that it was read with.</param>
internal sealed record Attempt(string Version, string Sha256, string Options, Refusal? Refusal)
{
    /// <summary>
    /// The release that judged the file, with its commit. Any other reads it again, as its reader may be mended. Null
    /// if the reading came to no verdict, or was by release 0.1.
    /// </summary>
    public string? ReadBy { get; init; }
}

/// <param name="Modified">When the content arrived. Where files disagree, the later one wins.</param>
internal sealed record AcceptedContent(
    string Sha256,
    DateTimeOffset Modified,
    IReadOnlyList<SeriesPart> Parts,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>
    /// The warnings, each with its kind and remedy. Content that release 0.1 read has the text alone.
    /// </summary>
    public IReadOnlyList<Doubt> Doubts
    {
        get =>
            field
            ??
            [
                .. Warnings.Select(text => new Doubt(
                    DoubtKind.Reading,
                    text,
                    "Check the file with sforecast inspect."
                )),
            ];
        init;
    }
}

/// <summary>The counts that one file holds for one site, in steps of one length.</summary>
/// <param name="Path">A Parquet file whose name includes a hash of its content.</param>
internal sealed record SeriesPart(string Site, string Interval, string Timezone, int Rows, string Path)
{
    /// <inheritdoc cref="SiteReadings.IsCumulative"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsCumulative { get; init; }

    /// <inheritdoc cref="SiteReadings.AbsentIsZero"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AbsentIsZero { get; init; }

    /// <summary>When its first step starts, in UTC. Content that release 0.1 read does not say.</summary>
    public DateTime? First { get; init; }

    /// <summary>When its last step starts, likewise.</summary>
    public DateTime? Last { get; init; }

    /// <summary>How many of its steps have a count, likewise.</summary>
    public int? Counted { get; init; }
}
