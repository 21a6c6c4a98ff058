using System.Text.Json;
using ServerlessForecast.Pipeline.Configuration;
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
        Attempt.Version == file.Version && Attempt.Options == Describe(settings.ReadingOf(Name));

    public static string Describe(ReadingOptions options) =>
        $"{JsonSerializer.Serialize(options, StoreJson.Options)}{options.EventInterval}";
}

/// <param name="Version">The store's version of the file.</param>
/// <param name="Options">The options that it was read with.</param>
internal sealed record Attempt(string Version, string Sha256, string Options, Refusal? Refusal);

/// <param name="Modified">When the content arrived. Where files disagree, the later one wins.</param>
internal sealed record AcceptedContent(
    string Sha256,
    DateTimeOffset Modified,
    IReadOnlyList<SeriesPart> Parts,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings
);

/// <summary>The counts that one file holds for one site.</summary>
/// <param name="Path">A Parquet file whose name includes a hash of its content.</param>
internal sealed record SeriesPart(string Site, string Interval, string Timezone, int Rows, string Path);
